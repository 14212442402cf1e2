"""A calculation's result for people: a table on a terminal, or a row per series for a spreadsheet."""

import json
from collections.abc import Iterator, Sequence
from decimal import Decimal
from fractions import Fraction

from contracts.files.words import counted
from contracts.files.writing import Cell, write_csv

from ..calculation.closing_out import share_value
from ..calculation.engine import Result
from ..calculation.request import OPTION, Request
from ..calculation.result_format import written
from ..calculation.rounding import expansion
from ..calculation.rulebooks.rulebook import RATIO_METHODS
from ..calculation.series import (
    BELOW_THRESHOLD,
    DELIVERED,
    ENDED,
    NO_CHANGE,
    NO_OPEN_INTEREST,
    RATIO_IS_ONE,
    ContractResult,
    Delivery,
    Line,
)
from ..calculation.terms import Method
from .method_columns import deduction_of
from .reconciliation import Comparison, Discrepancy

LEFT_ALONE = {
    RATIO_IS_ONE: "the ratio is 1",
    NO_OPEN_INTEREST: "it has no open interest",
    BELOW_THRESHOLD: "the payout is below the threshold",
    NO_CHANGE: "the event changes nothing",
}
METHOD_NAMES = {
    Method.RATIO: "Ratio",
    Method.BASKET: "Basket",
    Method.FAIR_VALUE: "Fair value",
    Method.INTRINSIC: "Intrinsic value",
    Method.NONE: "No figure changes",
    Method.LOT_FIRST: "Lot first",
    Method.RIGHTS_STYLE: "Rights style",
    Method.DIVISOR: "Divisor",
    Method.SUBTRACTION: "Subtraction",
    Method.DELIVERABLE: "New deliverable",
    Method.EARLY_EXPIRY: "Early expiry",
}
SYMBOL = {True: "its symbol changes", False: "its symbol stays", None: "whether its symbol changes is unknown"}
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
# These follow under a rulebook that has methods or assumptions of its own.
METHOD_COLUMNS = (
    *("method", "divisor", "deduction", "theoretical_lot"),
    *(f"delivers_{name}" for name in DELIVERED),
    *("changes_symbol", "assumed"),
)


def as_csv(results: Sequence[Result], *, numbered: bool) -> str:
    with_method = any(result.request.rulebook.methods != RATIO_METHODS for result in results)
    header = (*(("request",) if numbered else ()), *CSV_COLUMNS, *(METHOD_COLUMNS if with_method else ()))
    rows = (
        (place, *row) if numbered else row
        for place, result in enumerate(results, 1)
        for row in _rows(result, with_method)
    )
    return write_csv(header, rows)


def _rows(result: Result, with_method: bool) -> Iterator[tuple[Cell, ...]]:
    method = result.request.method
    ratio = result.ratio if method.has_ratio or not with_method else None
    shared = (method.value, result.working.divisor, deduction_of(result))
    assumed = " ".join(question.name for question in result.assumed)
    for contract in result.contracts:
        for old, strike, lot, version, reference_price, equalisation, factor, value, cash, _ in contract.lines:
            row: tuple[Cell, ...] = (
                *(contract.contract.code, old.id, old.expiry, old.type, old.strike, strike, old.version, version),
                *(old.lot_size, lot, old.settlement_price, reference_price, equalisation),
                *(ratio, contract.adjusted, factor, value, cash),
            )
            if with_method:
                delivery = contract.deliveries.get(old.lot_size)
                delivered = (getattr(delivery, name, None) for name in DELIVERED)
                theoretical = contract.theoretical_lots.get(old.lot_size)
                row += (*shared, theoretical, *delivered, contract.changes_symbol, assumed)
            yield row


def as_text(result: Result) -> str:
    request = result.request
    lines = [f"{_title(result)}  ({request.rulebook.name}, {request.currency})"]
    lines += [
        f"  {name:<30}{expansion(value) if isinstance(value, Fraction) else _as_text(value)}"
        for name, value in _steps(result).items()
        if value is not None
    ]
    for contract in result.contracts:
        lines += ["", *_contract_lines(contract, request)]
    if result.assumed:
        lines += ["", *(f"Assumed ({question.name}): {question.answer}" for question in result.assumed)]
    if result.warnings:
        lines += ["", *(f"Warning ({warning.code}): {warning.message}" for warning in result.warnings)]
    return "\n".join(lines)


def _title(result: Result) -> str:
    method = result.request.method
    name = METHOD_NAMES[method]
    if method is Method.RATIO:
        return f"{name} {result.ratio:f}"
    if method is Method.DIVISOR:
        return f"{name} {result.working.divisor:f}"
    return f"{name}, strike factor {result.ratio:f}" if method.has_ratio else name


def _steps(result: Result) -> dict[str, Fraction | Decimal | None]:
    working, request = result.working, result.request
    if request.method is Method.RIGHTS_STYLE:
        return {
            "S, the ex date's price": request.ex_price,
            "Entitlement per share": working.right,
            "Theoretical lot for 100": working.theoretical_lot,
        }
    if request.method.has_ratio:
        return {
            "S1, the cum price": working.s1,
            "S2, less ordinary dividends": working.s2,
            "Value of a right": working.right,
            "S3, less everything paid out": working.s3,
            "Shares before / after": None if working.share_factor == 1 else working.share_factor,
            "Unrounded ratio": working.unrounded,
            "Theoretical lot for 100": working.theoretical_lot,
        }
    return {
        "Value of a share": share_value(request) if request.method.ends_contracts else None,
        "Shares after / before": 1 / working.share_factor if request.method is Method.DIVISOR else None,
        "Amount per share": working.deduction,
    }


def _contract_lines(result: ContractResult, request: Request) -> list[str]:
    contract = result.contract
    title = f"{contract.code}, {contract.kind.replace('_', ' ')}"
    if result.left_alone:
        title += f": left alone, as {LEFT_ALONE[result.left_alone]}"
    if factors := sorted({line.position_factor for line in result.lines} - {1}):
        title += f": where the lot stays, positions are multiplied by {' or '.join(map(str, factors))}"
    if result.deliveries and result.adjusted:
        title += f"; {SYMBOL[result.changes_symbol]}"
    rows: list[Sequence[Cell]]
    if result.portions and not result.deliveries:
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
    else:
        rows = _option_rows(result.lines) if contract.kind == OPTION else _future_rows(result.lines)
    if result.theoretical_lots:
        theoretical: list[Cell] = ["Theoretical lot"]
        theoretical += [result.theoretical_lots[line.old.lot_size] for line in result.lines]
        rows = [(*row, lot) for row, lot in zip(rows, theoretical, strict=True)]
    if request.rulebook.methods != RATIO_METHODS and len(rows) > 1:
        rows = _without_empty_columns(rows, request)
    if request.rulebook.has_multiplier:
        rows[0] = ["Multiplier" if heading == "Lot" else heading for heading in rows[0]]
    return [title, *aligned(rows), *_delivery_lines(result)]


def _option_rows(lines: Sequence[Line]) -> list[Sequence[Cell]]:
    return [
        ("Series", "Expiry", "C/P", "Strike", "New", "Lot", "New", "Version", "New", "Equalisation"),
        *(
            (old.id, old.expiry, old.type, old.strike, strike, old.lot_size, lot, old.version, version, payment)
            for old, strike, lot, version, _, payment, *_ in lines
        ),
    ]


def _future_rows(lines: Sequence[Line]) -> list[Sequence[Cell]]:
    return [
        ("Series", "Expiry", "Lot", "New", "Settlement", "Reference price"),
        *((old.id, old.expiry, old.lot_size, lot, old.settlement_price, price) for old, _, lot, _, price, *_ in lines),
    ]


def _without_empty_columns(rows: list[Sequence[Cell]], request: Request) -> list[Sequence[Cell]]:
    """Also without the versions, where the rulebook never raises one."""
    columns = [column for column in zip(*rows, strict=True) if any(cell is not None for cell in column[1:])]
    headings = [column[0] for column in columns]
    if "Version" in headings and not request.rulebook.raises_version:
        place = headings.index("Version")
        del columns[place : place + 2]
    return list(zip(*columns, strict=True))


def _delivery_lines(result: ContractResult) -> list[str]:
    return [
        f"  A contract with the old multiplier {lot:f} delivers {_delivered(delivery)}."
        for lot, delivery in sorted(result.deliveries.items())
    ]


def _delivered(delivery: Delivery) -> str:
    fractions = " and ".join(f"{part:f}" for part in delivery.open_fractions)
    fixed = f", with {delivery.in_lieu:f} of it in lieu of a fraction" if delivery.in_lieu else ""
    items = [
        counted(delivery.shares, "share") if delivery.shares else "",
        counted(delivery.other_shares, "spun-off share") if delivery.other_shares else "",
        f"{delivery.cash:f} in cash{fixed}" if delivery.cash else "",
        f"cash in lieu of {fractions} of a share" if fractions else "",
    ]
    return " + ".join(filter(None, items)) or "nothing"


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
        return json.dumps({**_basis(found), "compared": found.compared, "differences": differences}, indent=1)
    count = len(found.differences)
    verdict = (
        f"{count} of {found.compared} figures differ from ours" if count else f"All {found.compared} figures agree"
    )
    head = ("Row", "Contract", "Figure", "Old", "Theirs", "Ours")
    return "\n".join([f"{verdict}, {_basis_in_words(found)}.", *(aligned([head, *found.differences]) if count else ())])


def _basis(found: Comparison) -> dict[str, str | None]:
    if found.result is None or (method := found.result.request.method) is Method.RATIO:
        return {"ratio": written(found.ratio)}
    return {
        "method": method.value,
        "ratio": written(found.ratio) if method.has_ratio else None,
        "divisor": written(found.result.working.divisor),
        "deduction": written(deduction_of(found.result)),
    }


def _basis_in_words(found: Comparison) -> str:
    basis = _basis(found)
    if basis["ratio"]:
        return f"at a {'strike factor' if 'method' in basis else 'ratio'} of {basis['ratio']}"
    if basis["deduction"]:
        return f"for a payout of {basis['deduction']}"
    if basis["method"] == Method.DIVISOR:
        return f"at a divisor of {basis['divisor']}"
    return "for an early expiry" if basis["method"] == Method.EARLY_EXPIRY else "for a new deliverable"


def _as_text(cell: Cell) -> str:
    if cell is None:
        return "-"
    return f"{cell:f}" if isinstance(cell, Decimal) else str(cell)
