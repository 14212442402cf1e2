"""A calculation's result for people: a table on a terminal, or a row per series for a spreadsheet."""

import json
from collections.abc import Iterator, Sequence
from decimal import Decimal

from contracts.files.writing import Cell, write_csv

from ..calculation.closing_out import share_value
from ..calculation.engine import Result
from ..calculation.request import OPTION
from ..calculation.result_format import written
from ..calculation.rounding import expansion
from ..calculation.series import ENDED, NO_OPEN_INTEREST, RATIO_IS_ONE, ContractResult
from ..calculation.terms import Method
from .reconciliation import Comparison, Discrepancy

LEFT_ALONE = {RATIO_IS_ONE: "the ratio is 1", NO_OPEN_INTEREST: "it has no open interest"}
METHOD_NAMES = {
    Method.RATIO: "Ratio",
    Method.BASKET: "Basket",
    Method.FAIR_VALUE: "Fair value",
    Method.INTRINSIC: "Intrinsic value",
    Method.NONE: "No figure changes",
}
CSV_COLUMNS = (
    *("contract", "id", "expiry", "type", "old_strike", "strike", "old_version", "version"),
    *(
        "old_lot_size",
        "lot_size",
        "settlement_price",
        "reference_price",
        "equalisation",
        "ratio",
        "adjusted",
        "position_factor",
        "fair_value",
        "close_out",
    ),
)


def as_csv(results: Sequence[Result], *, numbered: bool) -> str:
    header = ("request", *CSV_COLUMNS) if numbered else CSV_COLUMNS
    rows = ((place, *row) if numbered else row for place, result in enumerate(results, 1) for row in _rows(result))
    return write_csv(header, rows)


def _rows(result: Result) -> Iterator[tuple[Cell, ...]]:
    for contract_result in result.contracts:
        for old, strike, lot, version, reference_price, equalisation, factor, value, cash, _ in contract_result.lines:
            yield (
                *(
                    contract_result.contract.code,
                    old.id,
                    old.expiry,
                    old.type,
                    old.strike,
                    strike,
                    old.version,
                    version,
                ),
                *(old.lot_size, lot, old.settlement_price, reference_price, equalisation),
                *(result.ratio, contract_result.adjusted, factor, value, cash),
            )


def as_text(result: Result) -> str:
    working, request = result.working, result.request
    steps = {
        "S1, the cum price": working.s1,
        "S2, less ordinary dividends": working.s2,
        "Value of a right": working.right,
        "S3, less everything paid out": working.s3,
        "Shares before / after": None if working.share_factor == 1 else working.share_factor,
        "Unrounded ratio": working.unrounded,
    }
    title = f"Ratio {result.ratio:f}" if request.method is Method.RATIO else METHOD_NAMES[request.method]
    if request.method is not Method.RATIO:
        steps = {"Value of a share": share_value(request) if request.method.ends_contracts else None}
    lines = [f"{title}  ({request.rulebook.name}, {request.currency})"]
    lines += [f"  {name:<30}{expansion(value)}" for name, value in steps.items() if value is not None]
    for contract in result.contracts:
        lines += ["", *_contract_lines(contract)]
    if result.warnings:
        lines += ["", *(f"Warning ({warning.code}): {warning.message}" for warning in result.warnings)]
    return "\n".join(lines)


def _contract_lines(result: ContractResult) -> list[str]:
    contract = result.contract
    title = f"{contract.code}, {contract.kind.replace('_', ' ')}"
    if result.left_alone:
        title += f": left alone, as {LEFT_ALONE[result.left_alone]}"
    if factors := sorted({line.position_factor for line in result.lines} - {1}):
        title += f": where the lot stays, positions are multiplied by {' or '.join(map(str, factors))}"
    rows: list[Sequence[Cell]]
    if result.portions:
        rows = [("Delivers, for each unit of the lot", "Weight")]
        rows += [
            (
                "Cash"
                if portion.is_cash
                else "The old share"
                if portion.is_own
                else portion.name or portion.isin or "The new share",
                portion.weight,
            )
            for portion in result.portions
        ]
    elif result.outcome == ENDED:
        rows = [("Series", "Expiry", "C/P", "Strike", "Lot", "Volatility", "Value", "Cash per contract")]
        rows += [
            (old.id, old.expiry, old.type, old.strike, old.lot_size, old.volatility, value, cash)
            for old, *_, value, cash, _remainder in result.lines
        ]
    elif contract.kind == OPTION:
        rows = [("Series", "Expiry", "C/P", "Strike", "New", "Lot", "New", "Version", "New", "Equalisation")]
        rows += [
            (old.id, old.expiry, old.type, old.strike, strike, old.lot_size, lot, old.version, version, payment)
            for old, strike, lot, version, _, payment, *_ in result.lines
        ]
    else:
        rows = [("Series", "Expiry", "Lot", "New", "Settlement", "Reference price")]
        rows += [
            (old.id, old.expiry, old.lot_size, lot, old.settlement_price, price)
            for old, _, lot, _, price, *_ in result.lines
        ]
    return [title, *aligned(rows)]


def aligned(rows: Sequence[Sequence[Cell]]) -> list[str]:
    """The first column to the left and the others to the right."""
    cells = [[_as_text(cell) for cell in row] for row in rows]
    widths = [max(map(len, column)) for column in zip(*cells, strict=True)]
    return ["  " + "  ".join([row[0].ljust(widths[0]), *map(str.rjust, row[1:], widths[1:])]) for row in cells]


def comparison_as(style: str, found: Comparison) -> str:
    if style == "csv":
        return write_csv(Discrepancy._fields, found.differences)
    if style == "json":
        differences = [
            {**difference._asdict(), **{name: written(getattr(difference, name)) for name in ("old", "theirs", "ours")}}
            for difference in found.differences
        ]
        return json.dumps(
            {"ratio": written(found.ratio), "compared": found.compared, "differences": differences}, indent=1
        )
    count = len(found.differences)
    verdict = (
        f"{count} of {found.compared} figures differ from ours" if count else f"All {found.compared} figures agree"
    )
    head = ("Row", "Contract", "Figure", "Old", "Theirs", "Ours")
    return "\n".join(
        [f"{verdict}, at a ratio of {found.ratio:f}.", *(aligned([head, *found.differences]) if count else ())]
    )


def _as_text(cell: Cell) -> str:
    if cell is None:
        return "-"
    return f"{cell:f}" if isinstance(cell, Decimal) else str(cell)
