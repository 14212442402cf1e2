"""The list of series that goes with a notice, for members' systems to load."""

import csv
import io
from collections.abc import Callable, Iterator
from datetime import date
from decimal import Decimal

from contracts.files.writing import Cell, write_csv, write_xlsx
from contracts.reference.notation import plain
from events.calculation.baskets import basket_cash, quantity
from events.calculation.request import OPTION
from events.calculation.series import deliverable
from events.inputs.gathering import affected_terms
from events.inputs.volatilities import OWN
from events.models import Adjustment
from events.models.records import (
    Basket,
)
from events.results.correction_diff import replacements

from ..models import Notice

COLUMNS = (
    *("notice", "market", "ex_date", "currency", "ratio", "series_id", "kind", "expiry", "type", "lepo", "flex"),
    *("old_isin", "old_contract", "old_strike", "old_version", "old_lot_size"),
    *("adjusted", "new_isin", "new_contract", "new_strike", "new_version", "new_lot_size"),
    *("whole_shares", "cash_shares", "open_interest", "settlement_price", "reference_price", "equalisation"),
    *("position_factor", "replaced_strike", "replaced_version", "replaced_lot_size", "equalisation_difference"),
    *("volatility", "volatility_source", "fair_value", "close_out", "close_out_difference", "deliverable"),
    *("replaced_reference_price", "remainder_contract", "remainder_lot_size"),
)
_READERS: dict[str, Callable[[str], Cell]] = {
    **dict.fromkeys(("notice", "market", "currency", "kind", "type", "volatility_source", "deliverable"), str),
    **dict.fromkeys(("old_isin", "old_contract", "new_isin", "new_contract", "remainder_contract"), str),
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
    currency, adjustment = figures.inputs["currency"], revision.adjustment
    head = (currency, adjustment.shown_ratio if adjustment and adjustment.has_ratio else None)
    baskets = (
        {contract["code"]: contract["basket"] for contract in adjustment.summary["contracts"]} if adjustment else {}
    )
    notes = figures.inputs["volatility_notes"]
    in_cash = {spec["code"] for spec in figures.inputs["contracts"] if spec["settlement"] == "cash"}
    for replacement in replacements(revision.replaces, revision.adjustment):
        was, line = replacement
        basket = baskets.get(line.code)
        parts = (0, line.lot_size) if line.code in in_cash else deliverable(line.lot_size)
        yield (
            *(*head, line.series_id, line.kind, line.expiry, line.type, line.lepo, line.flex),
            *(notice.isin, line.code, line.old_strike, line.old_version, line.old_lot_size),
            *(line.adjusted, revision.content["new_isin"], line.new_code, line.strike, line.version, line.lot_size),
            *(parts if line.kind == OPTION and not (basket or line.fair_value is not None) else (None, None)),
            *(line.open_interest, line.settlement_price, line.reference_price, line.equalisation, line.position_factor),
            *((was.strike, was.version, was.lot_size) if was else (None, None, None)),
            replacement.equalisation_difference if revision.replaces else None,
            *(line.volatility, None if line.volatility is None else notes.get(str(line.series_id), [OWN])[0]),
            *(line.fair_value, line.close_out),
            replacement.close_out_difference if revision.replaces and figures.method.ends_contracts else None,
            basket and _delivered(basket, line.lot_size, currency),
            *(was and was.reference_price, line.remainder_code, line.remainder_lot),
        )


def _delivered(basket: Basket, lot: Decimal, currency: str) -> str:
    """Such as "100 FR0000120685 + 10 FR0000121014 + 25.00 EUR"."""
    shares = [f"{plain(quantity(Decimal(share['weight']), lot))} {share['isin']}" for share in basket["shares"]]
    if cash := Decimal(basket["cash"]):
        shares.append(f"{basket_cash(cash, lot)} {currency}")
    return " + ".join(shares)


def _announced(notice: Notice) -> Iterator[tuple[Cell, ...]]:
    """Before the ratio is known: the series listed so far that the event will reach, with no new terms."""
    currency = notice.market_event.listing().currency
    unknown = (None,) * (COLUMNS.index("volatility") - COLUMNS.index("adjusted"))
    volatilities = notice.current.announced["volatilities"]
    for terms in affected_terms(notice.market_event).select_related("series__contract").in_chain_order():
        series = terms.series
        volatility, source = volatilities.get(str(series.pk), (None, None))
        yield (
            *(currency, None, series.pk, series.contract.kind, series.expiry, series.type, series.lepo, series.flex),
            *(notice.isin, series.contract.code, terms.shown_strike, terms.version, terms.shown_lot),
            *unknown,
            *(volatility and Decimal(volatility), source, None, None, None, None, None, None, None),
        )


def series_xlsx(csv_content: bytes) -> bytes:
    """The published CSV as a workbook. Made from that file, it cannot say anything else."""
    header, *rows = csv.reader(io.StringIO(csv_content.decode()))
    readers = [_READERS.get(name, Decimal) for name in header]
    typed = ([read(cell) if cell else None for read, cell in zip(readers, row, strict=True)] for row in rows)
    return write_xlsx(header, typed, "Series")
