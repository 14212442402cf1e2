"""The final notice: the ratio and every figure that follows from it."""

from collections.abc import Iterator

from django.utils.translation import gettext as _

from events.calculation.request import OPTION
from events.calculation.terms import Method
from events.instructions.required import zero_settlements
from events.models import Adjustment
from events.results.lines import formatted_lines
from events.results.wording import UNKNOWN, day, money, number, short_day

from ..models.content import Block, Content, Section
from . import baskets, deliverable, endings, first, frame, remainder, renaming, story
from .blocks import columns, ladders, payments, section, table, text
from .brief import Brief
from .instructions import trading_section
from .methods import wording_of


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
        section(wording_of(brief).title, wording_of(brief).explain(adjustment)),
        deliverable.section_for(brief) if brief.rules.has_multiplier else section(_("Lots"), _lots(brief)),
        section(_("Strikes"), _strikes(brief)),
        section(_("Reference prices of futures"), _reference_prices(brief)),
        section(_("Adjusted dividends"), _dividends(brief, adjustment)),
        section(_("Series that round to zero"), _at_zero(brief, adjustment)),
        *([] if brief.rules.has_multiplier else [baskets.member_section(brief)]),
        story.left_alone_section(brief),
        trading_section(brief),
        section(_("Equalisation"), _equalisation(brief, adjustment)),
    ]


def lead(brief: Brief, adjustment: Adjustment) -> str:
    """The change in one plain sentence."""
    if adjustment.method is Method.NONE:
        return renaming.lead(brief)
    if adjustment.method.ends_contracts:
        return endings.lead(brief)
    if brief.baskets and not (brief.adjusted or brief.rules.has_multiplier):
        return baskets.lead(brief)
    classes = deliverable.lead(brief) if brief.rules.has_multiplier else remainder.lead(brief)
    return " ".join(filter(None, (wording_of(brief).lead(adjustment), classes, story.new_underlying(brief))))


def _lots(brief: Brief) -> Iterator[Block | None]:
    if not wording_of(brief).changes_lots:
        return
    versions = brief.rules.raises_version and bool(brief.options)
    multiplies = any(row["position_factor"] > 1 for contract in brief.adjusted for row in contract["lots"])
    in_two_steps = any("theoretical_lot" in row for contract in brief.adjusted for row in contract["lots"])
    rows = []
    for contract in (*brief.options, *brief.futures):
        for row in contract["lots"]:
            name = story.lot_label(contract["code"], row["lepo"])
            cells = [name, _kind_name(contract["kind"])]
            if versions:
                is_option = contract["kind"] == OPTION
                cells += [number(row[key]) if is_option else UNKNOWN for key in ("old_version", "version")]
            theoretical = [number(row["theoretical_lot"])] if in_two_steps else []
            cells += [number(row["old_lot_size"]), *theoretical, remainder.new_lot(row)]
            if multiplies:
                cells.append(f"× {row['position_factor']}")
            rows.append(cells)
    numbers = [
        *([_("Old version"), _("New version")] if versions else []),
        _("Old lot"),
        *([_("Theoretical lot")] if in_two_steps else []),
        _("New lot"),
        *([_("Positions")] if multiplies else []),
    ]
    yield table(columns([_("Contract"), _("Type")], numbers), rows)
    yield wording_of(brief).note_on_lots() if rows else None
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
        labels = [_("Old strike"), _("New strike")]
        yield from ladders(contract["code"], labels, contract["strikes"], brief.request.currency)


def _reference_prices(brief: Brief) -> Iterator[Block | None]:
    # A future whose deliverable changes keeps its price, and the ex date's margin is measured from that.
    unmoved = [own for own in brief.baskets if own["kind"] != OPTION] if brief.rules.has_multiplier else []
    if brief.futures:
        yield text(first.margin_rule(brief))
    if unmoved:
        yield text(deliverable.margin_rule(brief, unmoved))
    lot = _("Multiplier") if brief.rules.has_multiplier else _("New lot")
    yield table(
        columns([_("Contract"), _("Expiry")], [lot, _("Settlement price"), _("Reference price")]),
        (
            [
                story.future_label(contract["code"], future["flex"]),
                short_day(future["expiry"]),
                *(number(future[key]) for key in ("lot_size", "settlement_price", "reference_price")),
            ]
            for contract in (*brief.futures, *unmoved)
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
    if not settlements:
        return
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


def _equalisation(brief: Brief, adjustment: Adjustment) -> Iterator[Block]:
    if not (brief.rules.equalisation and brief.options):
        return
    held = [contract for contract in brief.options if contract["equalised"]]
    if not held:
        yield text(_("No option series has open interest, so nothing is paid."))
        return
    listed = adjustment.lines.filter(contract__in=[contract["id"] for contract in held]).exclude(open_interest=0)
    if not listed.exclude(equalisation=0).exists():  # a payment that is unknown is not zero
        yield text(wording_of(brief).equalisation_formula(), _("The payment comes to zero for every series."))
        return
    yield text(*first.equalisation_rule(brief), _("Series without open interest are not listed."))
    numbers = [_("Old strike"), _("New strike"), _("New lot"), _("Settlement"), _("Payment")]
    yield from (payments("equalisation", contract, numbers, brief.request.currency) for contract in held)
