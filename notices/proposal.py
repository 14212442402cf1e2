"""What a notice would say now, from the inputs as they are now. Callers hold the company's lock."""

import hashlib
import json
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import datetime
from functools import cached_property
from typing import Any

from django.utils import translation

from contracts.calendars import long_date, market_calendar
from contracts.errors import Refusal
from contracts.models import ClosingPrice, Market
from contracts.services.prices import close_before, close_on
from events.indication import Indication
from events.inputs import NoRulebook, gather
from events.models import Adjustment, MarketEvent
from events.readiness import Wait, calendar_problem, missing_inputs
from events.services.adjustments import CannotCalculate, adjustment_for
from events.services.prices import move_warning
from events.successors import gets_successor

from .document import final, first
from .document.brief import Brief, brief_for
from .models import Notice
from .provenance import input_rows

# The sample series behind an indicative ratio say nothing about the real ones.
_ABOUT_THE_TERMS = ("no_adjustment", "unusual_amount", "ratio_rounded")


class NotReady(Refusal):
    """The notice cannot be written yet."""

    def __init__(self, waits: list[Wait]) -> None:
        super().__init__(" ".join(wait.message for wait in waits))
        self.waits = waits


@dataclass(frozen=True)
class Proposal:
    content: dict[str, Any]
    inputs: list[dict[str, Any]]
    warnings: list[dict[str, str]]
    adjustment: Adjustment | None = None

    @cached_property
    def fingerprint(self) -> str:
        figures = self.adjustment and self.adjustment.fingerprint
        whole = json.dumps([self.content, self.inputs, self.warnings, figures], sort_keys=True)
        return hashlib.sha256(whole.encode()).hexdigest()


def propose(notice: Notice, now: datetime) -> Proposal:
    try:
        if problem := calendar_problem(notice.market_event):
            raise NotReady([problem])
        return _final(notice, now) if notice.kind == Notice.Kind.FINAL else _first(notice)
    except NoRulebook as refusal:
        raise NotReady([Wait("rulebook", str(refusal))]) from None
    except CannotCalculate as refusal:
        raise NotReady([Wait(refusal.field, str(refusal))]) from None


def _first(notice: Notice) -> Proposal:
    brief = brief_for(notice)
    indication = first.indication_for(brief)
    with translation.override(brief.market.language):
        content = first.write(brief, indication)
    return _proposal(brief, content, indication.close, list(_indication_warnings(indication)))


def _indication_warnings(indication: Indication) -> Iterator[tuple[str, str]]:
    if indication.result is None:
        yield "no_indication", f"The notice gives no indicative ratio. {indication.problem}"
    else:
        yield from ((one.code, one.message) for one in indication.result.warnings if one.code in _ABOUT_THE_TERMS)


def _final(notice: Notice, now: datetime) -> Proposal:
    market_event = notice.market_event
    if now < market_event.due_at:
        raise NotReady([Wait("not_due", f"The markets have not closed on {long_date(market_event.cum_day)} yet.")])
    inputs = gather(market_event)
    waits = missing_inputs(inputs)
    if not market_event.notices.issued().exists():
        waits.append(Wait("first_notice", "The first notice must be approved first."))
    if waits:
        raise NotReady(waits)
    adjustment = adjustment_for(inputs=inputs, now=now)
    brief = brief_for(notice, adjustment)
    if waits := list(_missing_codes(brief)):
        raise NotReady(waits)
    with translation.override(brief.market.language):
        content = final.write(brief, adjustment)
    close = close_on(brief.listing, market_event.cum_day) if inputs.needs_cum_price else None
    warnings = [(warning["code"], warning["message"]) for warning in adjustment.warnings]
    if close and not close_before(brief.listing, close.day):
        warnings.append(
            ("price_unchecked", "There is no earlier close to hold the cum price against. Check it at its source.")
        )
    elif close and (move := move_warning(brief.listing, close.day, close.price)):
        warnings.append(("price_move", f"The cum price of {move}"))
    return _proposal(brief, content, close, [*warnings, *_changes_since_announced(brief)])


def _missing_codes(brief: Brief) -> Iterator[Wait]:
    """A successor's code can follow later, but a contract that starts on the ex date needs its code now."""
    policy = brief.market.futures
    for contract in brief.contracts if policy != Market.Futures.SUCCESSOR else ():
        if gets_successor(policy, contract) and contract["id"] not in brief.successions:
            yield Wait("new_code", f"The code of the new contract that follows {contract['code']} is missing.")


def _changes_since_announced(brief: Brief) -> Iterator[tuple[str, str]]:
    announced = {row["label"]: row["value"] for row in brief.earlier[-1].current.inputs}
    with translation.override("en"):
        for row in input_rows(brief, None):
            if row["label"] in ("Terms", "Ex date") and announced[row["label"]] != row["value"]:
                yield "changed", f"{row['label']}: members were told “{announced[row['label']]}”."


def _proposal(
    brief: Brief, content: dict[str, Any], close: ClosingPrice | None, warnings: list[tuple[str, str]]
) -> Proposal:
    with translation.override("en"):
        inputs = input_rows(brief, close)
    warnings += _closed_market(brief.market_event)
    return Proposal(content, inputs, [{"code": code, "message": text} for code, text in warnings], brief.adjustment)


def _closed_market(market_event: MarketEvent) -> Iterator[tuple[str, str]]:
    if not market_calendar(market_event.market).is_open(market_event.ex_date):
        yield "market_closed", f"{market_event.market} is closed on the ex date, though the share trades."
