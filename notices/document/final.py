"""The final notice: the ratio and every figure that follows from it."""

from collections.abc import Iterator
from decimal import Decimal

from django.utils.translation import gettext as _

from contracts.reference.notation import plain
from events.calculation.ratio import needs_cum_price, work_out_ratio
from events.calculation.request import OPTION
from events.calculation.terms import Method
from events.instructions.required import zero_settlements
from events.models import Adjustment
from events.models.records import (
    LotChange,
)
from events.results.lines import formatted_lines
from events.results.wording import UNKNOWN, day, money, number, short_day

from ..models.content import Block, Content, Section
from . import baskets, endings, first, frame, remainder, renaming, story
from .blocks import columns, figures, payments, section, table, text
from .brief import Brief
from .formula import Formula
from .instructions import trading_section


def write(brief: Brief, adjustment: Adjustment) -> Content:
    return frame.content(brief, lead(brief, adjustment), sections(brief, adjustment))


def sections(brief: Brief, adjustment: Adjustment) -> list[Section]:
    if adjustment.method is Method.NONE:
        return renaming.sections(brief)
    if adjustment.method is Method.BASKET:
        return baskets.spin_off_sections(brief)
    if adjustment.method.ends_contracts:
        return endings.final_sections(brief, adjustment)
    return [
        section(_(brief.style.ratio_name), _ratio(brief, adjustment)),
        section(_("Lots"), _lots(brief)),
        section(_("Strikes"), _strikes(brief)),
        section(_("Reference prices of futures"), _reference_prices(brief)),
        section(_("Adjusted dividends"), _dividends(brief, adjustment)),
        section(_("Series that round to zero"), _at_zero(brief, adjustment)),
        baskets.member_section(brief),
        story.left_alone_section(brief),
        trading_section(brief),
        section(_("Equalisation"), _equalisation(brief)),
    ]


def lead(brief: Brief, adjustment: Adjustment) -> str:
    """The change in one plain sentence."""
    if adjustment.method is Method.NONE:
        return renaming.lead(brief)
    if adjustment.method.ends_contracts:
        return endings.lead(brief)
    if brief.baskets and not brief.adjusted:
        return baskets.lead(brief)
    return " ".join(filter(None, (_new_terms(brief, adjustment), remainder.lead(brief), story.new_underlying(brief))))


def _new_terms(brief: Brief, adjustment: Adjustment) -> str:
    facts = {"date": day(brief.market_event.ex_date), "ratio": number(adjustment.shown_ratio)}
    if not brief.adjusted:
        return _("No strike, lot or version changes on {date}.").format(**facts)
    old, new = map(number, typical_lot(brief))
    lot = _("the lot stays at {old}") if old == new else _("a lot of {old} becomes {new}")
    if (factor := _typical_row(brief)["position_factor"]) > 1:
        lot, facts["factor"] = _("open positions by {factor}, while a lot of {old} stays"), str(factor)
    if not brief.futures:
        sentence = _("From {date}, strikes are multiplied by {ratio}, and {lot}.")
    elif not brief.options:
        sentence = _("From {date}, futures prices are multiplied by {ratio}, and {lot}.")
    else:
        sentence = _("From {date}, strikes and futures prices are multiplied by {ratio}, and {lot}.")
    return sentence.format(lot=lot.format(old=old, new=new, **facts), **facts)


def _typical_row(brief: Brief) -> LotChange:
    """The lots of a standard series, of an option if there is one."""
    rows = [(contract, row) for contract in (*brief.options, *brief.futures) for row in contract["lots"]]
    _contract, row = min(
        rows, key=lambda pair: (pair[1]["lepo"], Decimal(pair[1]["old_lot_size"]) != Decimal(pair[0]["standard_lot"]))
    )
    return row


def typical_lot(brief: Brief) -> tuple[str, str]:
    row = _typical_row(brief)
    old, new = Decimal(row["old_lot_size"]), remainder.undivided_lot(row)
    return plain(old), plain(old) if old == Decimal(new) else new


def _ratio(brief: Brief, adjustment: Adjustment) -> Iterator[Block | None]:
    request, market_event = brief.request, brief.market_event
    key_figures = [(_(brief.style.ratio_name), number(adjustment.shown_ratio))]
    if request.cum_price:
        key_figures.insert(0, (_("Cum price"), money(request.cum_price, request.currency)))
    if brief.adjusted:
        old, new = map(number, typical_lot(brief))
        key_figures.append((_("Lot"), _("{lot} (unchanged)").format(lot=old) if old == new else f"{old} → {new}"))
    yield figures(*key_figures)
    yield from story.terms_blocks(brief)
    if request.cum_price:
        price = _("The cum price is {price}: {source} on {date}.").format(
            price=money(request.cum_price, request.currency), source=brief.price_source, date=day(market_event.cum_day)
        )
        yield text(price)
    yield from story.other_closes(brief)
    note = _("cum price") if needs_cum_price(request.terms) else ""
    yield Formula(request, work_out_ratio(request), note).block(stepwise=brief.style.stepwise)
    rounded = _("Rounded to {count} decimals, R is {ratio}. Every figure below uses this rounded value.")
    yield text(rounded.format(count=brief.rules.ratio_decimals, ratio=number(adjustment.shown_ratio)))


def _lots(brief: Brief) -> Iterator[Block | None]:
    versions = brief.rules.raises_version and bool(brief.options)
    multiplies = any(row["position_factor"] > 1 for contract in brief.adjusted for row in contract["lots"])
    rows = []
    for contract in (*brief.options, *brief.futures):
        for row in contract["lots"]:
            name = story.lot_label(contract["code"], row["lepo"])
            cells = [name, _kind_name(contract["kind"])]
            if versions:
                is_option = contract["kind"] == OPTION
                cells += [number(row[key]) if is_option else UNKNOWN for key in ("old_version", "version")]
            cells += [number(row["old_lot_size"]), remainder.new_lot(row)]
            if multiplies:
                cells.append(f"× {row['position_factor']}")
            rows.append(cells)
    numbers = [
        *([_("Old version"), _("New version")] if versions else []),
        _("Old lot"),
        _("New lot"),
        *([_("Positions")] if multiplies else []),
    ]
    yield table(columns([_("Contract"), _("Type")], numbers), rows)
    if brief.has_lepo_rule:
        yield text(first.lepo_rule(), lead=_("LEPOs."))
    if brief.options and not brief.rules.equalisation:
        yield first.cash_at_exercise(brief)


def _kind_name(kind: str) -> str:
    return {"option": _("Option"), "future": _("Future"), "dividend_future": _("Dividend future")}[kind]


def _strikes(brief: Brief) -> Iterator[Block]:
    if brief.options:
        yield text(*first.strike_rule(brief))
    for contract in brief.options:
        for flex, caption in ((False, "{code}"), (True, _("{code}, flexible series"))):
            if pairs := [[number(old), number(new)] for old, new, is_flex in contract["strikes"] if is_flex == flex]:
                name = caption.format(code=contract["code"])
                yield {
                    "type": "ladder",
                    "caption": f"{name} ({brief.request.currency})",
                    "labels": [_("Old strike"), _("New strike")],
                    "pairs": pairs,
                }


def _reference_prices(brief: Brief) -> Iterator[Block | None]:
    if not brief.futures:
        return
    yield text(first.margin_rule(brief))
    yield table(
        columns([_("Contract"), _("Expiry")], [_("New lot"), _("Settlement price"), _("Reference price")]),
        (
            [
                contract["code"] + (" " + _("flex") if future["flex"] else ""),
                short_day(future["expiry"]),
                *(number(future[key]) for key in ("lot_size", "settlement_price", "reference_price")),
            ]
            for contract in brief.futures
            for future in contract["futures"]
        ),
    )


def _dividends(brief: Brief, adjustment: Adjustment) -> Iterator[Block | None]:
    ledgers = adjustment.summary["dividends"]
    if not ledgers:
        return
    yield text(first.dividend_rule(brief))
    rows = []
    for ledger in ledgers:
        future = [ledger["code"], short_day(ledger["expiry"])]
        for entry in ledger["entries"]:
            ratios = " × ".join(map(number, entry["ratios"]))
            rows.append(
                [*future, short_day(entry["ex_date"]), number(entry["amount"]), ratios, number(entry["counted"])]
            )
        if len(ledger["entries"]) > 1:
            rows.append([*future, _("Total so far"), "", "", number(ledger["total"])])
    words = [_("Contract"), _("Expiry"), _("Dividend's ex date")]
    yield table(columns(words, [_("Dividend"), _("Multiplied by"), _("Counts as")]), rows)


def _at_zero(brief: Brief, adjustment: Adjustment) -> Iterator[Block]:
    settlements = {decision.series_id: decision for decision in zero_settlements(brief.market_event, adjustment)}
    for line in formatted_lines(adjustment, adjustment.lines.filter(series_id__in=settlements).order_by("id")):
        settlement = settlements[line.series_id]
        if settlement.amount is None:
            sentence = _("It carries on with a strike of zero.")
        else:
            sentence = _(
                "It ends on {date}. The writer pays the holder {amount} per contract, besides any equalisation."
            ).format(date=day(brief.market_event.ex_date), amount=money(settlement.amount, brief.request.currency))
            sentence += "" if brief.paid else " " + _("It is paid on {date}.").format(date=brief.days.payday)
        name = [line.code, short_day(line.expiry), line.type, number(line.old_strike) if line.old_strike else ""]
        yield text(sentence, settlement.note, lead=" ".join(filter(None, name)) + ":")


def _equalisation(brief: Brief) -> Iterator[Block]:
    if not (brief.rules.equalisation and brief.options):
        return
    held = [contract for contract in brief.options if contract["equalised"]]
    if not held:
        yield text(_("No option series has open interest, so nothing is paid."))
        return
    yield text(*first.equalisation_rule(brief), _("Series without open interest are not listed."))
    numbers = [_("Old strike"), _("New strike"), _("New lot"), _("Settlement"), _("Payment")]
    yield from (payments("equalisation", contract, numbers, brief.request.currency) for contract in held)
