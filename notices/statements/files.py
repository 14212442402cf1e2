"""A statement as a CSV and as a PDF."""

from collections.abc import Iterator
from datetime import datetime

from django.template.loader import render_to_string

from contracts.files.writing import Cell, write_csv
from contracts.models import Operator

from ..rendering.layout import table_for_pdf
from ..rendering.pdf import html_to_pdf
from .statement import Statement
from .tables import statement_tables, totals_of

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
    *("price_move", "issued", "version", "complete", "payment_currency", "payable", "to_book"),
    *("remainder_contract", "remainder_lot_size", "new_contract"),
)


def statement_rows(statement: Statement) -> Iterator[tuple[Cell, ...]]:
    head = (statement.notice.number, statement.member.code, statement.is_estimate, statement.currency)
    successor = statement.notice.superseded_by
    booking = statement.booking
    to_book = "; ".join(f"{due.value_date} {due.account} {due.amount:f}" for due in booking.to_book)
    whole = (statement.version, statement.is_complete, statement.payment_currency, booking.payable, to_book)
    for row in statement.rows:
        figures = (*(getattr(row.line, name) for name in _LINE), *(getattr(row, name) for name in _OWN))
        later = (successor.number if successor else None, row.line.fair_value, row.price_move)
        is_issued = row.is_issued and statement.version is not None
        remainder = (row.line.remainder_code, row.line.remainder_lot)
        yield (*head, row.account, *figures, *later, is_issued, *whole, *remainder, row.line.new_code)


def statement_csv(statement: Statement) -> bytes:
    return write_csv(COLUMNS, statement_rows(statement)).encode()


def file_name(statement: Statement, kind: str) -> str:
    return f"{statement.notice.file_stem}-{statement.member.code}.{kind}"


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
    name = file_name(statement, "csv")
    html = render_to_string("pdf/statement.html", context)
    return html_to_pdf(html, now=now, csv=(name, statement_csv(statement)), blocks=tables)
