"""A request's series, taken from a spreadsheet."""

from collections.abc import Iterable
from dataclasses import replace
from datetime import date
from decimal import Decimal
from typing import Any

from contracts.files import known_columns as known
from contracts.files.columns import Column, Holds, Layout, as_text
from contracts.files.dates import EXCELS_FIRST, Month
from contracts.files.errors import Lacking, Problem, RowRefused, UnreadableFile
from contracts.files.mentions import currencies_in, currency_named
from contracts.files.numbers import in_currency
from contracts.files.share_symbols import in_contracts, symbol_of
from contracts.files.sides import calls_beside_puts
from contracts.files.table import Table
from contracts.files.words import folded
from contracts.reference.expiries import THIRD_FRIDAY, ExpiryDays

from ..calculation.errors import InvalidInput
from ..calculation.price_checks.customs import customs_of
from ..calculation.request import FUTURE, OPTION, Contract, Request, Series
from ..calculation.request_format import read_series
from ..calculation.terms import Method

ID = Column("id", Holds.TEXT, "Any name for the series", "series id")
LAYOUT = Layout(
    (
        *(known.CONTRACT, ID, known.EXPIRY, known.TYPE, known.STRIKE, known.needed(known.LOT), known.VERSION),
        *(known.LEPO, known.FLEX, known.SETTLEMENT_PRICE, known.OPEN_INTEREST, known.CURRENCY),
    ),
    anchors=("expiry", "strike", "contract"),
    find_sides=calls_beside_puts,
)
VOLATILITY = Column(
    "volatility",
    Holds.NUMBER,
    "0.25 is 25%",
    "vol, implied volatility, volatilité, volatilität, volatiliteit",
    may_be_percent=True,
)
_KEYS = [column.key for column in LAYOUT.columns]


def layout_for(requests: Iterable[Request]) -> Layout:
    """Price reports often have volatilities in percent, which only a fair value has any reason to refuse."""
    is_valued = any(request.method is Method.FAIR_VALUE for request in requests)
    return replace(LAYOUT, columns=(*LAYOUT.columns, VOLATILITY)) if is_valued else LAYOUT


def with_series(request: Request, table: Table) -> Request:
    """The request with the table's series in place of its own. One without an id is named like KN1-3."""
    found: dict[str, dict[str, Series]] = {contract.code: {} for contract in request.contracts}
    keys = [*_KEYS, VOLATILITY.key] if table.has(VOLATILITY.key) else _KEYS
    customs = customs_of(request.rulebook.name)
    symbols = {symbol_of(contract.code) for contract in request.contracts}
    has_one_symbol = bool(table.daily_file or (customs.one_symbol and table.has("type")))
    if table.daily_file:
        _leave_out_other_shares(table, request, symbols)
    for number, *values in table.rows(*keys):
        row = dict(zip(keys, values, strict=True))
        try:
            code = row.pop("contract")
            related = _of_its_kind(code, row, request) if has_one_symbol and folded(code or "") in symbols else []
            if table.daily_file and not related:
                continue
            contract = (
                related[0]
                if len(related) == 1
                else contract_named(code, request.contracts, has_column=table.has("contract"))
            )
            _complete(row, contract, table)
            if row.pop("currency") not in (None, request.currency):
                raise RowRefused("currency", f"The request's figures are in {request.currency}.")
            row["id"] = row["id"] or f"{contract.code}-{len(found[contract.code]) + 1}"
            if row["id"] in found[contract.code]:
                raise RowRefused("id", "An earlier row of this contract has the same id.")
            found[contract.code][row["id"]] = series_of(row, contract, request.currency, customs.expiry_days)
        except RowRefused as refusal:
            table.note_refusal(number, refusal)
    table.raise_problems()
    contracts = (replace(contract, series=tuple(found[contract.code].values())) for contract in request.contracts)
    return replace(request, contracts=tuple(contracts))


def _leave_out_other_shares(table: Table, request: Request, symbols: set[str]) -> None:
    assert table.daily_file is not None
    if request.currency != table.daily_file.currency:
        raise UnreadableFile(f"The file is in {table.daily_file.currency}, and the request in {request.currency}.")
    others = {number for number, cell in table.written("contract") if folded(as_text(cell)) not in symbols}
    if len(others) == len(table):
        codes = ", ".join(contract.code for contract in request.contracts) or "none"
        raise UnreadableFile(f"No row has the symbol of one of the request's contracts: {codes}.")
    table.leave_out(others)


def _of_its_kind(symbol: str, row: dict[str, Any], request: Request) -> list[Contract]:
    """The request's options, or its futures, whichever the row is about. One that has the symbol comes first."""
    kind = OPTION if row["type"] or row["strike"] else FUTURE
    fitting = [contract for contract in request.contracts if contract.kind == kind]
    return [contract for contract in fitting if contract.code.upper() == symbol] or fitting


def _complete(row: dict[str, Any], contract: Contract, table: Table) -> None:
    """Option symbols and NSE's old daily file give no lots, and a daily file counts open interest in shares."""
    if not table.has("lot_size"):
        if contract.standard_lot is None:
            raise Lacking("lot_size", f"Add one, or give {contract.code} a standard_lot in the request.")
        row["lot_size"] = contract.standard_lot
    if table.daily_file:
        row["open_interest"] = in_contracts(row["open_interest"], row["lot_size"])


def doubts(table: Table) -> list[Problem]:
    """What is unlikely in the file itself, whatever request it is for."""
    return [*table.doubts, *_firsts_of_the_month(table), *_twins_by_month(table)]


def _firsts_of_the_month(table: Table) -> list[Problem]:
    """The first row of each expiry that Excel may have made from a month."""
    first_rows: dict[date, int] = {}
    for number, expiry, flex in table.rows("expiry", "flex"):
        if isinstance(expiry, date) and expiry.day == 1 and not flex:
            first_rows.setdefault(expiry, number)
    return [table.problem(number, "expiry", EXCELS_FIRST) for number in first_rows.values()]


def _twins_by_month(table: Table) -> list[Problem]:
    """Two rows that differ in nothing but their prices are two expiries of one month."""
    first_rows: dict[tuple[Any, ...], int] = {}
    for row in table.rows("expiry", "contract", "id", "type", "strike", "lot_size", "version", "flex"):
        if isinstance(row[1], Month) and (first := first_rows.setdefault(row[1:], row[0])) != row[0]:
            message = f"Row {first} has the same terms and month. If the month has several expiries, give their dates."
            return [table.problem(row[0], "expiry", message)]
    return []


def other_currencies(table: Table, currency: str) -> list[Problem]:
    """Titles, notes and ignored columns that name another currency than the request's."""
    message = f"This names another currency, but the request's figures are in {currency}."
    found = [
        Problem(row, "", text[:60], message)
        for row, text in table.asides
        if (named := currencies_in(text)) and currency not in named
    ]
    for heading, cells in table.unread.items():
        others = [cell for cell in cells if (named := currency_named(as_text(cell))) and currency not in named]
        if others:
            found.append(Problem(table.header_row, heading, min(map(as_text, others)), message))
    return found


def contract_named(code: str | None, contracts: tuple[Contract, ...], *, has_column: bool) -> Contract:
    fitting = [candidate for candidate in contracts if candidate.code.upper() == code or not has_column]
    if len(fitting) != 1:
        codes = ", ".join(candidate.code for candidate in contracts) or "none"
        known_codes = {candidate.code.upper() for candidate in contracts}
        raise Lacking("contract", f"Each row must name one of the request's contracts: {codes}.", known_codes)
    return fitting[0]


def series_of(row: dict[str, Any], contract: Contract, currency: str, days: ExpiryDays = THIRD_FRIDAY) -> Series:
    """Checked by the same rules as a series in JSON."""
    expiry = row["expiry"]
    if isinstance(expiry, Month):
        expiry = expiry.usual_expiry if days is THIRD_FRIDAY else days.nominal(*expiry)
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
        refusal = Lacking if error.field in _KEYS and row.get(error.field) is None else RowRefused
        raise refusal(error.field, f"The {error.field.replace('_', ' ')} {error.reason}") from None
