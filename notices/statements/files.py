"""A statement as a CSV, and as the tables of its page and its PDF."""

from collections.abc import Callable, Iterator
from datetime import datetime
from typing import Any

from django.template.loader import render_to_string
from django.utils.translation import gettext as _

from contracts.files.writing import Cell, write_csv
from contracts.models import Operator, Position
from events.results.wording import number, short_day

from ..document.blocks import columns, table
from ..models.content import (
    TableBlock,
)
from ..rendering.layout import table_for_pdf
from ..rendering.pdf import html_to_pdf
from .statement import PositionRow, Statement

_LINE = ("series_id", "code", "expiry", "type", "old_strike", "old_lot_size", "strike", "lot_size", "reference_price")
_OWN = (
    "long",
    "short",
    "new_long",
    "new_short",
    "equalisation",
    "difference",
    "close_out",
    "ex_price",
    "variation_margin",
)
COLUMNS = (
    *("notice", "member", "estimate", "currency", "account", "series_id", "contract", "expiry", "type"),
    *(
        "old_strike",
        "old_lot_size",
        "new_strike",
        "new_lot_size",
        "reference_price",
        "old_long",
        "old_short",
        "new_long",
        "new_short",
    ),
    *("equalisation", "difference", "close_out", "ex_settlement_price", "variation_margin"),
    "superseded_by",
    "fair_value",
)


def statement_rows(statement: Statement) -> Iterator[tuple[Cell, ...]]:
    head = (statement.notice.number, statement.member.code, statement.is_estimate, statement.currency)
    successor = statement.notice.superseded_by
    for row in statement.rows:
        figures = (*(getattr(row.line, name) for name in _LINE), *(getattr(row, name) for name in _OWN))
        yield (*head, row.account, *figures, successor.number if successor else None, row.line.fair_value)


def statement_csv(statement: Statement) -> bytes:
    return write_csv(COLUMNS, statement_rows(statement)).encode()


def amount_names() -> dict[str, str]:
    return {
        "equalisation": _("Equalisation"),
        "difference": _("Difference"),
        "close_out": _("Close-out"),
        "variation_margin": _("Variation margin"),
    }


def _change(old: Any, new: Any) -> str:
    return number(old) if old == new else f"{number(old)} → {number(new)}"


def statement_tables(statement: Statement) -> list[TableBlock]:
    """One table for each account's options, and one for its futures."""
    names = amount_names()
    shared: dict[str, Callable[[PositionRow], str]] = {
        _("Lot"): lambda row: _change(row.line.old_lot_size, row.line.lot_size),
        _("Long"): lambda row: _change(row.long, row.new_long),
        _("Short"): lambda row: _change(row.short, row.new_short),
    }
    if any(row.line.fair_value is not None for row in statement.rows):
        shared[_("Value")] = lambda row: number(row.line.fair_value)
    margins: dict[str, Callable[[PositionRow], str]] = {
        _("Reference price"): lambda row: number(row.line.reference_price),
        _("Ex-date price"): lambda row: number(row.ex_price),
        names["variation_margin"]: lambda row: number(row.variation_margin),
    }
    if any(row.line.fair_value is not None for row in statement.futures):
        margins = {_("Settlement price"): lambda row: number(row.line.settlement_price)}
    elif not any(row.line.adjusted for row in statement.futures):
        margins = {}
    amounts = {
        names[key]: lambda row, key=key: number(getattr(row, key))
        for key in statement.totals
        if key != "variation_margin"
    }
    options = {_("Strike"): lambda row: _change(row.line.old_strike, row.line.strike), **shared, **amounts}
    futures = {
        **shared,
        **margins,
        **{
            names[key]: amounts[names[key]]
            for key in ("difference", "close_out")
            if any(getattr(row, key) is not None for row in statement.futures)
        },
    }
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
                    *(cell(row) for cell in figures.values()),
                ]
                for row in rows
                if row.account == account
            )
            tables.append(table(columns([_("Contract"), _("Expiry")], list(figures)), cells, f"{account_name}: {kind}"))
    return [block for block in tables if block]


def totals_of(statement: Statement) -> list[tuple[str, Any]]:
    return [(amount_names()[name], value) for name, value in statement.totals.items()]


def statement_pdf(statement: Statement, now: datetime) -> bytes:
    tables = [table_for_pdf(block) for block in statement_tables(statement)]
    context = {
        "statement": statement,
        "notice": statement.notice,
        "operator": Operator.current(),
        "totals": totals_of(statement),
        "tables": tables,
        "now": now,
    }
    name = f"{statement.notice.file_stem}-{statement.member.code}.csv"
    html = render_to_string("pdf/statement.html", context)
    return html_to_pdf(html, now=now, csv=(name, statement_csv(statement)), blocks=tables)
