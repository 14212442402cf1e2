"""A cancellation, which may move the event to another day, or a no-adjustment notice."""

from collections.abc import Iterator
from datetime import date

from django.utils.translation import get_language
from django.utils.translation import gettext as _

from contracts.models import Contract
from events.calculation.methods import bidder_of
from events.calculation.procedures.thresholds import WithThreshold
from events.calculation.request import DIVIDEND_FUTURE, OPTION
from events.calculation.terms import CashPayout, OrdinaryDividend
from events.models import MarketEvent
from events.results.wording import UNKNOWN, day, joined, number

from ..models import Notice
from ..models.content import Block, Content
from . import frame, remainder, story
from .announced_facts import differences, facts_of
from .blocks import columns, ladders, section, table, text
from .brief import Brief
from .net_payment import cash_difference, equalisation_difference, net_payment, trades_since
from .update import what_changed


def write(brief: Brief) -> Content:
    market_event, is_withdrawn = brief.market_event, brief.notice.kind == Notice.Kind.CANCELLATION
    event, pays = (
        market_event.event,
        any(isinstance(part, CashPayout | OrdinaryDividend) for part in brief.request.terms),
    )
    effect = _("The contracts on {company} are not adjusted.").format(company=brief.company.name)
    if is_withdrawn:
        news, reason = _("The event is withdrawn."), event.withdrawal_wordings.get(get_language(), event.withdrawal)
    elif pays and not isinstance(brief.request.procedure, WithThreshold):
        news, reason = _("The market treats this payment as ordinary."), market_event.reason
    else:
        # Where a payout can be too small to adjust for, that does not make it an ordinary one.
        news, reason = _("The market makes no adjustment for this event."), market_event.reason
        effect = _("The contracts on {company} stay as they are.").format(company=brief.company.name)
    if brief.replaces:
        effect = _("The adjustment of {date} is undone, and the series have their old terms again.").format(
            date=day(market_event.ex_date)
        )
    if is_withdrawn and event.new_ex_date:
        news, effect = _move(brief, event.new_ex_date)
    decision = [
        story.reason(reason),
        *story.terms_blocks(brief),
    ]
    sections = [
        section(_("The decision"), decision),
        section(_("What follows"), _consequences(brief, pays and not is_withdrawn)),
    ]
    if market_event.state == MarketEvent.State.NOT_ADJUSTED and not is_withdrawn:
        sections.insert(0, what_changed(brief, brief.earlier[-1].current.announced))
    if brief.replaces:
        sections += [
            section(_("Restored terms"), [*_restored(brief), trades_since(brief)]),
            net_payment(brief),
            equalisation_difference(brief),
            cash_difference(brief),
        ]
    return frame.content(brief, f"{news} {effect}", sections)


def _move(brief: Brief, ex_date: date) -> tuple[str, str]:
    dates = {"old": day(brief.market_event.ex_date), "new": day(ex_date)}
    news = _("The ex date has moved from {old} to {new}.").format(**dates)
    if "terms" not in differences(brief.earlier[-1].current.announced, facts_of(brief.market_event)):
        news += " " + _("The terms of the event stay the same.")
    if brief.replaces:
        effect = _("The adjustment of {old} is undone, and is made afresh for the new ex date.")
    else:
        effect = _("The contracts are not adjusted on {old}.")
    return news, effect.format(**dates)


def _consequences(brief: Brief, is_ordinary: bool) -> Iterator[Block]:
    is_move = brief.notice.is_move
    if is_move:
        yield text(_("Further notices will give the new cum day, and the figures at that day's prices."))
    elif not brief.replaces:
        yield text(story.terms_stay(brief), _("No new contract is introduced."))
    if brief.earlier:
        yield text(_("The earlier notices on this event no longer apply, and the instructions in them are revoked."))
    for successor in Contract.objects.filter(predecessor__in=brief.successions) if brief.replaces else ():
        stays = _("The new contract {code} already has series, and stays listed.")
        goes = (
            _("The new contract {code} is not introduced on the day that was announced.")
            if is_move
            else _("The new contract {code} is not introduced.")
        )
        yield text((stays if successor.series.exists() else goes).format(code=successor.code))
    yield from remainder.withdrawn(brief)
    if is_ordinary and any(contract["kind"] == DIVIDEND_FUTURE for contract in brief.contracts):
        yield text(_("The payment counts in full towards the final settlement price of dividend futures."))


def _restored(brief: Brief) -> Iterator[Block | None]:
    contracts = brief.adjusted
    if brief.ended:
        sentence = _("{codes}: the contracts are listed again, and their positions are restored.")
        yield text(sentence.format(codes=joined(contract["code"] for contract in brief.ended)))
    if moved := brief.contracts if bidder_of(brief.request.terms) else brief.baskets:
        sentence = _("{codes}: the contracts again deliver what they did before the event.")
        back = _("The underlying becomes {name}.").format(name=f"{brief.company.name} ({brief.company.isin})")
        yield text(
            sentence.format(codes=joined(contract["code"] for contract in moved)), back if brief.adjusted else ""
        )
    yield _restored_lots(brief)
    if any(row["position_factor"] > 1 for contract in contracts for row in contract["lots"]):
        yield text(_("Positions that were multiplied are divided again."))
    for contract in contracts:
        labels = [_("Strike as published"), _("Restored strike")]
        strikes = ((new, old, flex) for old, new, flex in contract["strikes"])
        yield from ladders(contract["code"], labels, strikes, brief.request.currency)


def _restored_lots(brief: Brief) -> Block | None:
    """The lots and versions that the adjustment had changed."""
    has_versions = brief.rules.raises_version and bool(brief.options)
    rows = []
    for contract in (*brief.options, *brief.futures):
        for row in contract["lots"]:
            lots = [remainder.new_lot(row), number(row["old_lot_size"])]
            if lots[0] == lots[1] and row["version"] == row["old_version"]:
                continue
            versions = [number(row["version"]), number(row["old_version"])]
            if contract["kind"] != OPTION:
                versions = [UNKNOWN, UNKNOWN]
            rows.append([story.lot_label(contract["code"], row["lepo"]), *(versions if has_versions else []), *lots])
    labels = [_("Version as published"), _("Restored version")] if has_versions else []
    return table(columns([_("Contract")], [*labels, _("Lot as published"), _("Restored lot")]), rows)
