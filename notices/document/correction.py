"""A correction: what was wrong, what is still to be paid, and the final notice as it should have been."""

from collections.abc import Iterator
from decimal import Decimal
from itertools import groupby
from operator import itemgetter

from django.utils.translation import gettext as _

from events.models import Adjustment
from events.results.correction_diff import replacements
from events.results.key_figure import key_figure
from events.results.wording import day, delivery_phrase, joined, money, number, short_day

from ..models.content import Block, Content
from . import final, frame, story
from .blocks import columns, ladders, section, table, text
from .brief import Brief
from .methods import wording_of
from .missed_series import added_series
from .net_payment import cash_difference, equalisation_difference, net_payment, trades_since
from .update import changed_facts, was_and_now


def write(brief: Brief, adjustment: Adjustment) -> Content:
    assert brief.replaces is not None
    lead = _("This notice replaces the figures published before.") + " " + final.lead(brief, adjustment)
    changes = section(_("What has changed"), _changes(brief, brief.replaces, adjustment))
    return frame.content(
        brief,
        lead,
        [
            changes,
            net_payment(brief),
            equalisation_difference(brief),
            cash_difference(brief),
            *final.sections(brief, adjustment),
        ],
    )


def _changes(brief: Brief, old: Adjustment, new: Adjustment) -> Iterator[Block | None]:
    if lead := brief.notice.lead:
        reason = _("The event of {date} has been corrected or cancelled, and this one builds on it.")
        yield text(reason.format(date=day(lead.market_event.ex_date)), lead=_("Reason."))
    else:
        yield story.reason(brief.notice.reason)
    yield from changed_facts(brief, brief.earlier[-1].current.announced)
    prices = [adjustment.inputs["cum_price"] for adjustment in (old, new)]
    if prices[0] != prices[1] and all(prices):
        yield was_and_now(_("Cum price."), *(money(price, brief.request.currency) for price in prices))
    was, now = key_figure(old), key_figure(new)
    if was and now and was != now:
        wording = wording_of(brief)
        yield was_and_now(wording.title + ".", wording.shown(was.value), wording.shown(now.value))
    yield from _replaced_deliverables(brief, old)
    yield text(_("All figures are worked afresh from the terms before the event, not from those published before."))
    yield from _replaced_terms(old, new, brief.request.currency)
    yield from added_series(old, new)
    yield trades_since(brief)


def _replaced_deliverables(brief: Brief, old: Adjustment) -> Iterator[Block]:
    """Contracts whose basket changes in the same way are named together."""
    published = {contract["id"]: contract.get("basket") for contract in old.summary["contracts"]}
    alike: dict[tuple[Decimal, str, str], list[str]] = {}
    for contract in brief.baskets:
        was, now, lot = published.get(contract["id"]), contract.get("basket"), Decimal(contract["standard_lot"])
        if was and now:
            before, after = (delivery_phrase(basket, lot, brief.request.currency) for basket in (was, now))
            alike.setdefault((lot, before, after), []).append(contract["code"])
    for (lot, before, after), codes in alike.items():
        if before != after:
            label = _("Deliverable of {codes}, for a lot of {lot}.").format(codes=joined(codes), lot=number(lot))
            yield was_and_now(label, before, after)


def _replaced_terms(old: Adjustment, new: Adjustment, currency: str) -> Iterator[Block | None]:
    """Members hold the published terms, so these are what each right figure is set against."""
    pairs = [(was, now) for was, now in replacements(old, new) if was]
    lots = dict.fromkeys(
        (story.lot_label(now.code, now.lepo), *map(number, (now.old_lot_size, was.undivided_lot, now.undivided_lot)))
        for was, now in pairs
        if was.undivided_lot != now.undivided_lot
    )
    yield table(columns([_("Contract")], [_("Old lot"), _("Lot as published"), _("Correct lot")]), lots)
    strikes = sorted({(now.code, was.strike, now.strike, now.flex) for was, now in pairs if was.strike != now.strike})
    for code, changes in groupby(strikes, key=itemgetter(0)):
        labels = [_("Strike as published"), _("Correct strike")]
        yield from ladders(code, labels, (change[1:] for change in changes), currency)
    prices = (
        [
            story.future_label(now.code, now.flex),
            short_day(now.expiry),
            number(was.reference_price),
            number(now.reference_price),
        ]
        for was, now in pairs
        if was.reference_price != now.reference_price
    )
    heads = [_("Reference price as published"), _("Correct reference price")]
    yield table(columns([_("Contract"), _("Expiry")], heads), prices)
