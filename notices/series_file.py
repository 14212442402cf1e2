"""The list of series that goes with a notice, for members' systems to load."""

import csv
import io
from collections.abc import Callable, Iterator
from datetime import date
from decimal import Decimal

from contracts.files.writing import Cell, write_csv, write_xlsx
from events.calculation.request import OPTION
from events.calculation.series import deliverable
from events.inputs import affected_terms
from events.models import Adjustment
from events.replacement import replacements

from .models import Notice

COLUMNS = (
    *("notice", "market", "ex_date", "currency", "ratio", "series_id", "kind", "expiry", "type", "lepo", "flex"),
    *("old_isin", "old_contract", "old_strike", "old_version", "old_lot_size"),
    *("adjusted", "new_isin", "new_contract", "new_strike", "new_version", "new_lot_size"),
    *("whole_shares", "cash_shares", "open_interest", "settlement_price", "reference_price", "equalisation"),
    *("position_factor", "replaced_strike", "replaced_version", "replaced_lot_size", "equalisation_difference"),
)
_READERS: dict[str, Callable[[str], Cell]] = {
    **dict.fromkeys(("notice", "market", "currency", "kind", "type"), str),
    **dict.fromkeys(("old_isin", "old_contract", "new_isin", "new_contract"), str),
    **dict.fromkeys(("ex_date", "expiry"), date.fromisoformat),
    **dict.fromkeys(("lepo", "flex", "adjusted"), "true".__eq__),
}


def series_csv(notice: Notice) -> bytes:
    return write_csv(COLUMNS, series_rows(notice)).encode()


def series_rows(notice: Notice) -> Iterator[tuple[Cell, ...]]:
    revision = notice.current
    figures = revision.adjustment or revision.replaces
    head = (notice.number, notice.market_event.market.code, notice.ex_date)
    for row in _adjusted(notice, figures) if figures else _announced(notice):
        yield (*head, *row)


def _adjusted(notice: Notice, figures: Adjustment) -> Iterator[tuple[Cell, ...]]:
    revision = notice.current
    head = (figures.inputs["currency"], revision.adjustment.shown_ratio if revision.adjustment else None)
    in_cash = {one["code"] for one in figures.inputs["contracts"] if one["settlement"] == "cash"}
    for replacement in replacements(revision.replaces, revision.adjustment):
        was, line = replacement
        parts = (0, line.lot_size) if line.code in in_cash else deliverable(line.lot_size)
        yield (
            *(*head, line.series_id, line.kind, line.expiry, line.type, line.lepo, line.flex),
            *(notice.isin, line.code, line.old_strike, line.old_version, line.old_lot_size),
            *(line.adjusted, revision.content["new_isin"], line.code, line.strike, line.version, line.lot_size),
            *(parts if line.kind == OPTION else (None, None)),
            *(line.open_interest, line.settlement_price, line.reference_price, line.equalisation, line.position_factor),
            *((was.strike, was.version, was.lot_size) if was else (None, None, None)),
            replacement.equalisation_difference if revision.replaces else None,
        )


def _announced(notice: Notice) -> Iterator[tuple[Cell, ...]]:
    """Before the ratio is known: the series listed so far that the event will reach, with no new terms."""
    currency = notice.market_event.listing().currency
    unknown = (None,) * (len(COLUMNS) - COLUMNS.index("adjusted"))
    for terms in affected_terms(notice.market_event).select_related("series__contract").in_chain_order():
        series = terms.series
        yield (
            *(currency, None, series.pk, series.contract.kind, series.expiry, series.type, series.lepo, series.flex),
            *(notice.isin, series.contract.code, terms.shown_strike, terms.version, terms.shown_lot),
            *unknown,
        )


def series_xlsx(csv_content: bytes) -> bytes:
    """The published CSV as a workbook. Made from that file, it cannot say anything else."""
    header, *rows = csv.reader(io.StringIO(csv_content.decode()))
    readers = [_READERS.get(name, Decimal) for name in header]
    typed = ([read(cell) if cell else None for read, cell in zip(readers, row, strict=True)] for row in rows)
    return write_xlsx(header, typed, "Series")
