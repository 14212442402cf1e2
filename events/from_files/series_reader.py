"""A request's series, taken from a spreadsheet."""

from collections.abc import Iterable
from dataclasses import replace
from datetime import date
from decimal import Decimal
from typing import Any

from contracts.files import known_columns as known
from contracts.files.columns import Column, Holds, Layout
from contracts.files.dates import EXCELS_FIRST, Month
from contracts.files.errors import Problem, RowRefused
from contracts.files.numbers import in_currency
from contracts.files.table import Table

from ..calculation.errors import InvalidInput
from ..calculation.request import OPTION, Contract, Request, Series, read_series
from ..calculation.terms import Method

ID = Column("id", Holds.TEXT, "Any name for the series", "series id")
LAYOUT = Layout(
    (
        *(known.CONTRACT, ID, known.EXPIRY, known.TYPE, known.STRIKE, known.needed(known.LOT), known.VERSION),
        *(known.LEPO, known.FLEX, known.SETTLEMENT_PRICE, known.OPEN_INTEREST, known.CURRENCY),
    ),
    anchors=("expiry", "strike", "contract"),
)
VOLATILITY = Column(
    "volatility", Holds.NUMBER, "0.25 is 25%", "vol, implied volatility, volatilité, volatilität, volatiliteit"
)
_KEYS = [column.key for column in LAYOUT.columns]


def layout_for(requests: Iterable[Request]) -> Layout:
    """Price reports often have volatilities in percent, which only a fair value has any reason to refuse."""
    is_valued = any(request.method is Method.FAIR_VALUE for request in requests)
    return Layout((*LAYOUT.columns, VOLATILITY), LAYOUT.anchors) if is_valued else LAYOUT


def with_series(request: Request, table: Table) -> Request:
    """The request with the table's series in place of its own. One without an id is named like KN1-3."""
    found: dict[str, dict[str, Series]] = {contract.code: {} for contract in request.contracts}
    keys = [*_KEYS, VOLATILITY.key] if table.has(VOLATILITY.key) else _KEYS
    for number, *values in table.rows(*keys):
        row = dict(zip(keys, values, strict=True))
        try:
            contract = contract_named(row.pop("contract"), request.contracts, has_column=table.has("contract"))
            if row.pop("currency") not in (None, request.currency):
                raise RowRefused("currency", f"The request's figures are in {request.currency}.")
            row["id"] = row["id"] or f"{contract.code}-{len(found[contract.code]) + 1}"
            if row["id"] in found[contract.code]:
                raise RowRefused("id", "An earlier row of this contract has the same id.")
            found[contract.code][row["id"]] = series_of(row, contract, request.currency)
        except RowRefused as refusal:
            table.refuse(number, refusal.key, str(refusal))
    table.raise_problems()
    contracts = (replace(contract, series=tuple(found[contract.code].values())) for contract in request.contracts)
    return replace(request, contracts=tuple(contracts))


def doubts(table: Table) -> list[Problem]:
    """The first row of each expiry that Excel may have made from a month."""
    first_rows: dict[date, int] = {}
    for number, expiry, flex in table.rows("expiry", "flex"):
        if isinstance(expiry, date) and expiry.day == 1 and not flex:
            first_rows.setdefault(expiry, number)
    return [table.problem(number, "expiry", EXCELS_FIRST) for number in first_rows.values()]


def contract_named(code: str | None, contracts: tuple[Contract, ...], *, has_column: bool) -> Contract:
    fitting = [candidate for candidate in contracts if candidate.code.upper() == code or not has_column]
    if len(fitting) != 1:
        codes = ", ".join(candidate.code for candidate in contracts) or "none"
        raise RowRefused("contract", f"Each row must name one of the request's contracts: {codes}.")
    return fitting[0]


def series_of(row: dict[str, Any], contract: Contract, currency: str) -> Series:
    """Checked by the same rules as a series in JSON."""
    expiry = row["expiry"].usual_expiry if isinstance(row["expiry"], Month) else row["expiry"]
    # Many systems fill a future's strike with 0.
    strike = row["strike"] if contract.kind == OPTION else row["strike"] or None
    source = {**row, "strike": strike, "expiry": expiry and expiry.isoformat(), "type": row["type"] or None}
    if row["type"] == "" and contract.kind == OPTION:
        raise RowRefused("type", f"{contract.code} is an option, not a future.")
    for key in ("strike", "settlement_price"):
        source[key] = in_currency(source[key], currency, key)
    source["lot_size"] = Decimal(source["lot_size"])
    try:
        return read_series(source, contract.kind)
    except InvalidInput as error:
        raise RowRefused(error.field, f"The {error.field.replace('_', ' ')} {error.reason}") from None
