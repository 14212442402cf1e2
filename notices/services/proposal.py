"""What a notice would say now, from the inputs as they are now. Callers hold the company's lock."""

import hashlib
import json
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field, replace
from datetime import datetime
from functools import cached_property

from django.conf import settings
from django.utils import translation

from contracts.db.remembered import remembering
from contracts.errors import Refusal
from contracts.models import ClosingPrice
from contracts.reference.notation import long_date
from contracts.services.prices import close_on
from events.calculation.methods import delivered_isins, is_plain
from events.calculation.price_checks.findings import Finding
from events.checks.all_checks import check_adjustment, check_announcement
from events.checks.drift import has_drifted
from events.checks.readiness import (
    built_upon,
    calendar_problem,
    later_event_first,
    missing_inputs,
    no_longer_possible,
    nothing_left,
    unpublishable_volatilities,
)
from events.checks.waits import FieldPath, Wait, WaitCode
from events.inputs.gathering import Inputs, NoRulebook, Recalculation, gather
from events.inputs.remainder_classes import splits_lots, with_a_class
from events.inputs.snapshot import request_of
from events.instructions.required import series_ended_by
from events.instructions.successors import starts_later, succeeded
from events.models import Adjustment, MarketEvent
from events.services.adjustments import CannotCalculate, adjustment_for
from events.services.volatilities import derive_volatilities

from ..document import called_off, correction, final, first, update
from ..document.announced_facts import facts_of, last_told, unannounced_changes
from ..document.blocks import gist
from ..document.brief import Brief, brief_for
from ..models import Notice, Revision
from ..models.content import Check, Content, Facts, InputRow, LinkedWarning
from ..review import warnings
from ..review.checks import as_checks, as_warnings
from ..review.codes import ReviewWarning
from ..review.offer_warnings import about_undoing
from ..review.provenance import input_rows

Kind = Notice.Kind


class NotReady(Refusal):
    """The notice cannot be written yet."""

    def __init__(self, waits: list[Wait]) -> None:
        super().__init__(" ".join(wait.message for wait in waits))
        self.waits = waits


@dataclass(frozen=True)
class Proposal:
    content: Content
    announced: Facts
    inputs: list[InputRow]
    warnings: list[LinkedWarning]
    adjustment: Adjustment | None = None
    replaces: Adjustment | None = None
    # The corrections of later events that come with it. Their notices are not stored yet.
    followers: list[tuple[Notice, "Proposal"]] = field(default_factory=list)
    checks: list[Check] = field(default_factory=list)

    @cached_property
    def fingerprint(self) -> str:
        return revision_fingerprint(self, (own.fingerprint for _, own in self.followers))


def revision_fingerprint(said: Proposal | Revision, followers: Iterable[str]) -> str:
    figures = [adjustment and adjustment.fingerprint for adjustment in (said.adjustment, said.replaces)]
    whole = [said.content, said.announced, said.inputs, said.warnings, figures, list(followers)]
    return hashlib.sha256(json.dumps(whole, sort_keys=True).encode()).hexdigest()


@remembering()
def propose(notice: Notice, now: datetime) -> Proposal:
    derive_volatilities(market_event=notice.market_event, now=now)
    try:
        return _WRITERS[notice.kind](notice, now)
    except NoRulebook as refusal:
        raise NotReady([Wait(WaitCode.RULEBOOK, str(refusal))]) from None
    except CannotCalculate as refusal:
        raise NotReady([Wait(FieldPath(refusal.field), str(refusal))]) from None


def _wait_for(waits: Iterable[Wait | None]) -> None:
    if found := [wait for wait in waits if wait]:
        raise NotReady(found)


def _written(
    brief: Brief,
    write: Callable[[], Content],
    close: ClosingPrice | None = None,
    warnings: Iterable[ReviewWarning] = (),
    findings: Iterable[Finding] = (),
) -> Proposal:
    versions = {}
    for language, _name in settings.LANGUAGES:
        with translation.override(language):
            versions[language] = write()
    content: Content = {
        **versions[brief.market.language],
        "gist": {language: gist(version) for language, version in versions.items()},
    }
    with translation.override("en"):
        inputs = input_rows(brief, close)
        listed: list[LinkedWarning] = [{"code": str(code), "message": text} for code, text in warnings]
        checks = as_checks(findings, brief.market_event)
    facts, listed = facts_of(brief.market_event), [*as_warnings(checks), *listed]
    return Proposal(content, facts, inputs, listed, brief.adjustment, brief.replaces, checks=checks)


def _announcement(notice: Notice, now: datetime) -> Proposal:
    """A first notice, or an update."""
    market_event, brief = notice.market_event, brief_for(notice)
    told = last_told(market_event)
    if told and ((market_event.is_postponed and not market_event.event.goes_ahead_undated) or market_event.applied):
        return _written(brief, lambda: update.write_news_only(brief, told))
    _wait_for([nothing_left(market_event) or no_longer_possible(market_event)])
    _wait_for([calendar_problem(market_event), *unpublishable_volatilities(market_event)])
    indication = first.indication_for(brief)
    brief = first.with_baskets(brief, indication)
    return _written(
        brief,
        lambda: update.write(brief, told, indication) if told else first.write(brief, indication),
        indication.close,
        warnings.about_indication(brief, indication),
        check_announcement(market_event, brief.listing, brief.request, indication.close, now),
    )


def _final(notice: Notice, now: datetime) -> Proposal:
    market_event = notice.market_event
    _wait_for([nothing_left(market_event) or calendar_problem(market_event)])
    inputs = gather(market_event)
    waits = missing_inputs(inputs)
    needs_update = bool(unannounced_changes(market_event))
    if needs_update or last_told(market_event) is None:
        earlier = "update" if needs_update else "first notice"
        waits.append(Wait(WaitCode.ANNOUNCEMENT, f"The {earlier} must be approved first."))
    _wait_for(waits)
    return _with_figures(notice, inputs, final.write, now)


def _with_figures(
    notice: Notice, inputs: Inputs, write: Callable[[Brief, Adjustment], Content], now: datetime
) -> Proposal:
    market_event, adjustment = notice.market_event, adjustment_for(inputs=inputs, now=now)
    brief = brief_for(notice, adjustment, market_event.applied, now)
    _wait_for(_missing_codes(brief))
    close = close_on(brief.listing, market_event.cum_day) if inputs.needs_cum_price else None
    return _written(
        brief,
        lambda: write(brief, adjustment),
        close,
        warnings.about_adjustment(brief, adjustment),
        check_adjustment(inputs, now),
    )


def _missing_codes(brief: Brief) -> Iterator[Wait]:
    """A wait for each new contract that starts on the ex date and has no code. Later successors need none yet."""
    if not starts_later(brief.market_event):
        for contract in [*with_a_class(brief.contracts), *succeeded(brief.market_event, brief.contracts)]:
            if contract["id"] not in brief.successions:
                yield Wait(
                    WaitCode.NEW_CODE, f"The code of the new contract that follows {contract['code']} is missing."
                )


def _correction(notice: Notice, now: datetime) -> Proposal:
    market_event, inputs = notice.market_event, gather(notice.market_event)
    assert market_event.applied is not None
    published = request_of(market_event.applied.inputs)
    delivers_the_same = delivered_isins(published.terms) == delivered_isins(inputs.request.terms)
    if published.method is not inputs.request.method or not delivers_the_same:
        message = (
            "A correction cannot change the method, or which share is delivered. "
            "Withdraw the event, and enter it again."
        )
        raise NotReady([Wait(WaitCode.TERMS, message)])
    _wait_for(missing_inputs(inputs))
    if inputs.fingerprint == market_event.applied.fingerprint:
        raise NotReady(
            [Wait(WaitCode.UNCHANGED, "No input differs from the published ones. Put the input right first.")]
        )
    return _with_followers(notice, _with_figures(notice, inputs, correction.write, now), now)


def _calling_off(notice: Notice, now: datetime) -> Proposal:
    """A cancellation or a no-adjustment notice. Either undoes an adjustment that was already applied."""
    brief = brief_for(notice, replaces=notice.market_event.applied, now=now)
    proposal = _written(brief, lambda: called_off.write(brief), None, about_undoing(brief) if brief.replaces else ())
    return _with_followers(notice, proposal, now) if brief.replaces else proposal


def _with_followers(lead: Notice, proposal: Proposal, now: datetime) -> Proposal:
    """Recompute each later event on the terms that the ones before it would now leave."""
    market_event, recalculation = lead.market_event, Recalculation()
    assert market_event.applied is not None
    _wait_for(built_upon(market_event, request_of(market_event.applied.inputs).terms))
    _carry_over(recalculation, market_event, proposal.adjustment)
    followers, inputs, warnings = [], list(proposal.inputs), list(proposal.warnings)
    for later in market_event.siblings().filter(state=MarketEvent.State.APPLIED, ex_date__gt=market_event.ex_date):
        name, own_inputs = f"Event of {long_date(later.ex_date)}", gather(later, recalculation)
        assert later.applied is not None
        if not (_changes_only_terms(market_event.applied) and _changes_only_terms(later.applied)):
            raise NotReady([later_event_first(later)])
        if later.is_called_off or later.notices.pending().filter(kind=Kind.CORRECTION).exclude(lead=lead.pk).exists():
            raise NotReady(
                [Wait(WaitCode.LATER_EVENT, f"{name}: its own correction or cancellation must be settled first.")]
            )
        if not has_drifted(own_inputs, later.applied) and not _builds_on_other_terms(own_inputs, later.applied):
            _carry_over(recalculation, later, later.applied)
            continue
        _wait_for(Wait(WaitCode.LATER_EVENT, f"{name}: {wait.message}") for wait in missing_inputs(own_inputs))
        follower = Notice(market_event=later, kind=Kind.CORRECTION, lead=lead)
        own = _with_figures(follower, own_inputs, correction.write, now)
        _carry_over(recalculation, later, own.adjustment)
        followers.append((follower, own))
        subjects = sorted({subject for row in own.inputs for subject in row["subjects"]})
        inputs.append({"label": name, "value": "Recomputed, and corrected with this notice", "subjects": subjects})
        warnings += [
            {**warning, "code": f"{later.pk}:{warning['code']}", "message": f"{name}: {warning['message']}"}
            for warning in own.warnings
        ]
    return replace(proposal, followers=followers, inputs=inputs, warnings=warnings)


def _changes_only_terms(adjustment: Adjustment) -> bool:
    if splits_lots(adjustment):
        return False
    return is_plain(request_of(adjustment.inputs).terms) and not any(
        contract["basket"] for contract in adjustment.summary["contracts"]
    )


def _carry_over(recalculation: Recalculation, market_event: MarketEvent, adjustment: Adjustment | None) -> None:
    recalculation.replace(market_event, adjustment)
    recalculation.revived |= series_ended_by(market_event, market_event.applied)
    recalculation.ended |= series_ended_by(market_event, adjustment)


def _builds_on_other_terms(inputs: Inputs, published: Adjustment) -> bool:
    """Whether the series' old terms have changed. A notice prints them, even if the new terms round to the same."""
    printed = set(published.lines.values_list("series_id", "old_strike", "old_lot_size", "old_version"))
    current = {
        (int(series.id), series.strike, series.lot_size, series.version)
        for contract in inputs.request.contracts
        for series in contract.series
    }
    ratios = [[spec.get("earlier_ratios") for spec in head["contracts"]] for head in (inputs.head, published.inputs)]
    return printed != current or ratios[0] != ratios[1]


_WRITERS: dict[str, Callable[[Notice, datetime], Proposal]] = {
    Kind.FIRST: _announcement,
    Kind.UPDATE: _announcement,
    Kind.FINAL: _final,
    Kind.CORRECTION: _correction,
    Kind.CANCELLATION: _calling_off,
    Kind.NO_ADJUSTMENT: _calling_off,
}
