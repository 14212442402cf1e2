"""The tables of a statement, which its page and its PDF share."""

from collections.abc import Callable
from typing import Any

from django.utils.translation import gettext as _

from contracts.models import Position
from events.results.wording import amount, number, short_day

from ..document.blocks import columns, table
from ..models.content import TableBlock
from .rows import PositionRow
from .statement import Statement


def amount_names() -> dict[str, str]:
    return {
        "equalisation": _("Equalisation"),
        "difference": _("Difference"),
        "close_out": _("Close-out"),
        "variation_margin": _("Variation margin"),
    }


def _change(old: Any, new: Any) -> str:
    return number(old) if old == new else f"{number(old)} → {number(new)}"


def _terms(row: PositionRow, name: str) -> str:
    """Old and new, and in brackets the figure that a correction or cancellation replaces."""
    new, published = getattr(row.line, name), getattr(row.replaced or row.line, name)
    change = _change(getattr(row.line, f"old_{name}"), new)
    return change if published == new else _("{change} (was {figure})").format(change=change, figure=number(published))


def _remainder(row: PositionRow) -> str:
    """The class in which the firm gets as many contracts again, and its lot."""
    line = row.line
    return ": ".join(filter(None, (line.remainder_code, number(line.remainder_lot)))) if line.remainder_lot else ""


def _marked(cells: list[str], waits_for_the_desk: bool) -> list[str]:
    return [*cells[:-1], cells[-1] + "\u00a0*"] if waits_for_the_desk else cells


def statement_tables(statement: Statement) -> list[TableBlock]:
    """One table for each account's options, and one for its futures."""
    names = amount_names()
    shared: dict[str, Callable[[PositionRow], str]] = {
        _("Lot"): lambda row: _terms(row, "lot_size"),
        _("Long"): lambda row: _change(row.long, row.new_long),
        _("Short"): lambda row: _change(row.short, row.new_short),
    }
    if any(row.line.moved_to for row in statement.rows):
        shared[_("New code")] = lambda row: row.line.new_code
    if any(row.line.remainder_lot for row in statement.rows):
        shared[_("Remainder class and lot")] = _remainder
    if any(row.line.fair_value is not None for row in statement.rows):
        shared[_("Value")] = lambda row: number(row.line.fair_value)
    margins: dict[str, Callable[[PositionRow], str]] = {
        _("Reference price"): lambda row: number(row.line.reference_price),
        _("Ex-date price"): lambda row: number(row.ex_price),
        names["variation_margin"]: lambda row: amount(row.variation_margin),
    }
    if any(row.line.fair_value is not None for row in statement.futures):
        margins = {_("Settlement price"): lambda row: number(row.line.settlement_price)}
    elif any(row.price_move is not None for row in statement.futures):
        margins[names["variation_margin"]] = lambda row: amount(row.margin)
        margins[_("Reference price")] = lambda row: number(row.line.reference_price or row.line.settlement_price)
    elif not any(row.line.adjusted for row in statement.futures):
        margins = {}
    amounts = {
        names[key]: lambda row, key=key: amount(getattr(row, key))
        for key in statement.totals
        if key not in ("variation_margin", "difference")
    }
    options = {_("Strike"): lambda row: _terms(row, "strike"), **shared, **amounts}
    futures = {**shared, **margins}
    if any(row.close_out is not None for row in statement.futures):
        futures[names["close_out"]] = amounts[names["close_out"]]
    is_marked = statement.has_unissued and not statement.is_estimate
    tables = []
    for account, account_name in Position.Account.choices:
        for kind, rows, figures in (
            (_("Options"), statement.options, options),
            (_("Futures"), statement.futures, futures),
        ):
            cells = (
                [
                    f"{row.line.code} {row.line.type}".strip(),
                    short_day(row.line.expiry),
                    *_marked([cell(row) for cell in figures.values()], is_marked and not row.is_issued),
                ]
                for row in rows
                if row.account == account
            )
            caption = f"{account_name}: {kind} ({statement.currency})"
            tables.append(table(columns([_("Contract"), _("Expiry")], list(figures)), cells, caption))
    return [block for block in tables if block]


def totals_of(statement: Statement) -> list[tuple[str, Any]]:
    """In the currency that is paid."""
    return [(amount_names()[name], value) for name, value in statement.cash_by_kind.items()]
