"""A correction: what was wrong, what is still to be paid, and the final notice as it should have been."""

from collections.abc import Iterator
from typing import Any

from django.utils.translation import gettext as _

from events.models import Adjustment
from events.results.correction_diff import NOTHING, replacements
from events.results.wording import day, money, number, short_day, type_name

from ..models.content import (
    Block,
    Content,
    Section,
)
from . import final, frame, story
from .blocks import columns, payments, section, table, text
from .brief import Brief
from .payment_rows import equalisation_differences
from .update import changed_facts, was_and_now


def write(brief: Brief, adjustment: Adjustment) -> Content:
    assert brief.replaces is not None
    lead = _("This notice replaces the figures published before.") + " " + final.lead(brief, adjustment)
    changes = section(_("What has changed"), _changes(brief, brief.replaces, adjustment))
    return frame.content(
        brief,
        lead,
        [changes, *final.sections(brief, adjustment), equalisation_difference(brief), cash_difference(brief)],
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
    if old.ratio != new.ratio and new.has_ratio:
        yield was_and_now(_(brief.style.ratio_name) + ".", number(old.shown_ratio), number(new.shown_ratio))
    yield text(_("All figures are worked afresh from the terms before the event, not from those published before."))
    yield _changed_lots(old, new)


def _changed_lots(old: Adjustment, new: Adjustment) -> Block | None:
    def lots(adjustment: Adjustment) -> dict[tuple[Any, ...], str]:
        return {
            (contract["code"], row["lepo"], row["old_version"], row["old_lot_size"]): row["lot_size"]
            for contract in adjustment.summary["contracts"]
            for row in contract["lots"]
        }

    before = lots(old)
    rows = (
        [story.lot_label(key[0], key[1]), number(key[3]), number(before[key]), number(lot)]
        for key, lot in lots(new).items()
        if before.get(key, lot) != lot
    )
    return table(columns([_("Contract")], [_("Old lot"), _("Lot as published"), _("Correct lot")]), rows)


def equalisation_difference(brief: Brief) -> Section:
    """For a notice that replaces an adjustment or undoes it."""
    blocks: list[Block] = []
    if brief.rules.equalisation and brief.options:
        differences = equalisation_differences(brief.replaces, brief.adjustment)
        numbers = [_("Old strike"), _("Strike now"), _("Published"), _("Now due"), _("Difference")]
        currency = brief.request.currency
        blocks = [
            payments("equalisation_difference", contract, numbers, currency)
            for contract in brief.contracts
            if differences[contract["id"]]
        ]
        rule = _(
            "The difference is paid on the positions of the cum day, on the next trading day after this notice. "
            "Series whose payment is unchanged are not listed."
        )
        blocks.insert(0, text(rule if blocks else _("No equalisation payment changes.")))
    return section(_("Difference in equalisation"), blocks)


def cash_difference(brief: Brief) -> Section:
    """For a notice that corrects or undoes a settlement in cash."""
    changed = (
        [change for change in replacements(brief.replaces, brief.adjustment) if change.close_out_difference]
        if brief.ended
        else []
    )
    rule = _(
        "The difference is paid on the positions of the cum day, on the next trading day after this notice. "
        "Series whose payment is unchanged are not listed."
    )
    blocks: list[Block | None] = [text(rule, _("The holder receives a positive amount."))] if changed else []
    heads = columns([_("Expiry"), _("Type")], [_("Strike"), _("Published"), _("Now due"), _("Difference")])
    for code in dict.fromkeys(change.now.code for change in changed):
        rows = (
            [
                *(short_day(change.now.expiry), type_name(change.now.type, change.now.flex), number(change.now.strike)),
                *map(
                    number,
                    (
                        (change.was and change.was.close_out) or NOTHING,
                        change.now.close_out or NOTHING,
                        change.close_out_difference,
                    ),
                ),
            ]
            for change in changed
            if change.now.code == code
        )
        caption = _("{code}, in {currency} per contract").format(code=code, currency=brief.request.currency)
        blocks.append(table(heads, rows, caption))
    return section(_("Difference in cash"), blocks)
