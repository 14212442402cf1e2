"""A result as JSON, with every decimal as a string."""

from decimal import Decimal
from fractions import Fraction
from typing import Any, TypedDict, overload

from contracts.reference.notation import plain

from .engine import Result
from .ratio import Working
from .rounding import expansion
from .series import DELIVERED, ContractResult, Delivery, Line, Portion
from .warnings import CalculationWarning


class PortionJson(TypedDict):
    kind: str
    isin: str | None
    name: str | None
    weight: str


class WarningJson(TypedDict):
    code: str
    message: str
    series: list[str]


def write_result(result: Result) -> dict[str, Any]:
    """A key that belongs to one method is there only under that method."""
    divisor, assumed = result.working.divisor, result.assumed
    return {
        "rulebook": result.request.rulebook.name,
        "currency": result.request.currency,
        "method": result.request.method.value,
        "ratio": written(result.ratio),
        **({"divisor": written(divisor)} if divisor else {}),
        "working": write_working(result.working),
        **({"assumed": [{"setting": one.name, "rule": one.answer} for one in assumed]} if assumed else {}),
        "contracts": [
            {
                "code": contract.contract.code,
                "kind": contract.contract.kind,
                "adjusted": contract.adjusted,
                "reason": contract.left_alone,
                "outcome": contract.outcome if contract.adjusted else None,
                "deliverable": [write_portion(portion) for portion in contract.portions],
                **({"changes_symbol": contract.changes_symbol} if contract.deliveries else {}),
                "series": _write_lines(contract),
            }
            for contract in result.contracts
        ],
        "warnings": [write_warning(warning) for warning in result.warnings],
    }


def write_working(working: Working) -> dict[str, str | None]:
    """Each step cut off after 20 decimals, and the unrounded ratio also as an exact fraction."""
    steps = {
        "s1": working.s1,
        "s2": working.s2,
        "s3": working.s3,
        "right": working.right,
        "share_factor": working.share_factor,
        "unrounded_ratio": working.unrounded,
    }
    own = {"divisor": working.divisor, "deduction": working.deduction, "theoretical_lot": working.theoretical_lot}
    steps |= {name: Fraction(value) for name, value in own.items() if value is not None}
    cut = {name: None if value is None else expansion(value, 20).rstrip("…") for name, value in steps.items()}
    return {**cut, "exact_ratio": str(working.unrounded)}


def write_warning(warning: CalculationWarning) -> WarningJson:
    return {"code": str(warning.code), "message": warning.message, "series": list(warning.series)}


def write_portion(portion: Portion) -> PortionJson:
    kind = "cash" if portion.is_cash else "own_share" if portion.is_own else "other_share"
    return {"kind": kind, "isin": portion.isin, "name": portion.name, "weight": plain(portion.weight)}


def write_delivery(delivery: Delivery) -> dict[str, str]:
    figures = {name: getattr(delivery, name) for name in DELIVERED}
    return {name: written(Decimal(value)) for name, value in figures.items() if value is not None}


def _write_lines(contract: ContractResult) -> list[dict[str, Any]]:
    rows = [write_line(line) for line in contract.lines]
    by_old_lot: dict[Decimal, dict[str, Any]] = {
        **{lot: {"theoretical_lot": written(theoretical)} for lot, theoretical in contract.theoretical_lots.items()},
        **{lot: {"delivers": write_delivery(delivery)} for lot, delivery in contract.deliveries.items()},
    }
    for row, line in zip(rows, contract.lines, strict=True) if by_old_lot else ():
        row.update(by_old_lot[line.old.lot_size])
    return rows


def write_line(line: Line) -> dict[str, Any]:
    old = line.old
    return {
        "id": old.id,
        "expiry": old.expiry and old.expiry.isoformat(),
        "type": old.type,
        "old_strike": written(old.strike),
        "strike": written(line.strike),
        "old_version": old.version,
        "version": line.version,
        "old_lot_size": written(old.lot_size),
        "lot_size": written(line.lot_size),
        "settlement_price": written(old.settlement_price),
        "reference_price": written(line.reference_price),
        "equalisation": written(line.equalisation),
        "position_factor": line.position_factor,
        "volatility": written(old.volatility),
        "fair_value": written(line.fair_value),
        "close_out": written(line.close_out),
    }


@overload
def written(value: Decimal) -> str: ...
@overload
def written(value: None) -> None: ...
def written(value: Decimal | None) -> str | None:
    return None if value is None else f"{value:f}"
