"""What the calculator shows of a result: the figures, working and columns of the method that was used."""

from collections.abc import Iterator
from decimal import Decimal
from typing import Any, NamedTuple

from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from contracts.reference.notation import plain
from events.calculation.engine import Result
from events.calculation.procedures.thresholds import WithThreshold
from events.calculation.rounding import expansion
from events.calculation.series import BELOW_THRESHOLD, ContractResult, Delivery
from events.calculation.terms import Method, Role
from events.results.lines import FormattedLine, lines_of
from events.results.wording import joined, money, number, short_day, type_name

from ..document.formula import Formula, formula, fraction, line
from ..models.content import Block


class Cell(NamedTuple):
    text: str = ""
    new: str = ""  # shown after an arrow
    is_figure: bool = True


def outcome_of(result: Result) -> dict[str, Any]:
    shown = {
        "result": result,
        "key_figures": _key_figures(result),
        "formula": _working(result),
        "explanation": _explanation(result.request.method),
        "remarks": list(_remarks(result)),
        "assumed": [_(question.answer) for question in result.assumed],
    }
    if result.request.rulebook.values_offers:
        return {**shown, "lines": list(lines_of(result))}
    return {**shown, "table": _table(result)}


def _key_figures(result: Result) -> list[tuple[str, str]]:
    request, working = result.request, result.working
    if request.method is Method.RATIO:
        return [(_("Ratio"), number(result.ratio))]
    if request.method.has_ratio:
        lot = number(working.theoretical_lot)
        return [(_("Strike factor"), number(result.ratio)), (_("Theoretical lot for 100"), lot)]
    if request.method is Method.DIVISOR:
        return [(_("Divisor"), number(working.divisor))]
    if working.deduction is not None:
        return [(_("Payout per share"), money(expansion(working.deduction, 8, 2), request.currency))]
    if request.method is Method.EARLY_EXPIRY and request.cum_price:
        return [(_("Final settlement price"), money(plain(request.cum_price, 2), request.currency))]
    return []


def _working(result: Result) -> Block | None:
    request, working = result.request, result.working
    steps = Formula(request, working, "")
    if request.method is Method.RATIO:
        return steps.block(stepwise=False)
    if request.method is Method.DIVISOR:
        return steps.shares_per_old("d", number(expansion(1 / working.share_factor)), "")
    if not request.method.has_ratio:
        return None
    lot, is_given = number(working.theoretical_lot), request.terms[0].role is Role.GIVEN
    factor = line("F", "R") if is_given else line("F", fraction("100", lot), "=", number(working.ratio))
    if request.method is Method.LOT_FIRST:
        return steps.block(stepwise=False, then=[line("T", fraction("100", "R"), "=", lot), factor])
    assert working.right is not None
    share = fraction(number(expansion(working.right, 8, 2)), number(request.ex_price))
    note = _("what one share is entitled to, over its VWAP on the ex date")
    return formula([line("T", "100 + 100 ×", share, "=", lot, note=note), factor])


def _explanation(method: Method) -> str:
    lot_first = _(
        "The lot comes first. A theoretical lot from 100 to below 102 becomes 100, and any other is cut down to "
        "whole shares. Strikes are multiplied by the strike factor."
    )
    return {
        Method.LOT_FIRST: lot_first,
        Method.RIGHTS_STYLE: lot_first,
        Method.DIVISOR: _("Strikes and futures prices are divided by the divisor: shares after / shares before."),
        Method.SUBTRACTION: _("A payout that reaches the threshold is taken off strikes and futures prices."),
        Method.DELIVERABLE: _("Strikes and the multiplier stay. A contract delivers what a holder of its shares gets."),
        Method.EARLY_EXPIRY: _("The contracts expire on the cum day at the share's price, and settle by delivery."),
    }.get(method, "")


def _remarks(result: Result) -> Iterator[str]:
    request = result.request
    if not request.rulebook.values_offers and not (request.contracts or request.method.has_ratio):
        yield _("Type a series to see what becomes of it.")
    if _is_below_threshold(result):
        yield _("The payout is below the venue's threshold, so no adjustment is proposed.")
    elif request.procedure.needs_announcement_price() and not request.announcement_price:
        if request.cum_price:
            yield _("The threshold was measured on the cum price, as the close before the announcement is not given.")
        else:
            yield _("Give the close before the announcement to test the payout against the threshold.")


def _is_below_threshold(result: Result) -> bool:
    procedure, amount = result.request.procedure, result.working.deduction
    if amount and not result.contracts and isinstance(procedure, WithThreshold):
        return procedure.is_below(amount, None, result.request)
    return any(contract.left_alone == BELOW_THRESHOLD for contract in result.contracts)


def _table(result: Result) -> dict[str, Any] | None:
    """Without the columns that no row has a figure in."""
    owners = ((contract, each.old.lot_size) for contract in result.contracts for each in contract.lines)
    rows = [_row(shown, *owner, result) for shown, owner in zip(lines_of(result), owners, strict=True)]
    if not rows:
        return None
    headings = [heading for heading in rows[0] if any(row[heading].text for row in rows)]
    return {
        "headings": [(heading, rows[0][heading].is_figure) for heading in headings],
        "rows": [[row[heading] for heading in headings] for row in rows],
        "has_equalisation": _("Equalisation") in headings,
    }


def _row(shown: FormattedLine, contract: ContractResult, old_lot: Decimal, result: Result) -> dict[str, Cell]:
    lot = _("Multiplier") if result.request.rulebook.has_multiplier else _("Lot")
    delivery = contract.deliveries.get(old_lot)
    symbol = {True: _("changes"), False: _("stays"), None: _("not known")}[contract.changes_symbol]
    return {
        _("Contract"): _words(shown.code + (" LEPO" if shown.lepo else "")),
        _("Expiry"): _words(short_day(shown.expiry) if shown.expiry else ""),
        _("Type"): _words(type_name(shown.type, shown.flex) if shown.type else ""),
        _("Strike"): _figure(shown.old_strike, shown.strike),
        lot: _figure(shown.old_lot_size, shown.lot_size),
        _("Theoretical lot"): _figure(contract.theoretical_lots.get(old_lot)),
        _("Positions"): Cell(f"× {shown.position_factor}" if shown.position_factor > 1 else ""),
        _("Reference price"): _figure(shown.reference_price),
        _("Equalisation"): _figure(shown.equalisation),
        _("Value"): _figure(shown.fair_value),
        _("Variation margin"): _figure(shown.close_out),
        _("One contract delivers"): _words(_delivered(delivery, result.request.currency) if delivery else ""),
        _("Symbol"): _words(symbol if delivery else ""),
    }


def _words(text: str) -> Cell:
    return Cell(text, is_figure=False)


def _figure(old: Decimal | None, new: Decimal | None = None) -> Cell:
    return Cell() if old is None else Cell(number(old), "" if new in (None, old) else number(new))


def _delivered(delivery: Delivery, currency: str) -> str:
    items = []
    if count := delivery.shares:
        items.append(ngettext("{count} share", "{count} shares", count).format(count=count))
    if count := delivery.other_shares:
        items.append(ngettext("{count} spun-off share", "{count} spun-off shares", count).format(count=count))
    if delivery.cash:
        items.append(money(delivery.cash, currency))
    in_lieu = _("cash in lieu of {fraction} of a share")
    return joined([*items, *(in_lieu.format(fraction=number(plain(part))) for part in delivery.open_fractions)])
