"""The figures that only some methods have, under the headings that their venues print."""

import re
from decimal import Decimal
from typing import Any

from contracts.files.columns import Column, Holds
from contracts.files.errors import BadValue

from ..calculation.engine import Result
from ..calculation.request import Request
from ..calculation.rounding import expansion
from ..calculation.series import DELIVERED, ContractResult
from ..calculation.terms import Method

_NUMBER = re.compile(r"(?<![\w.,])(?:(?:[0-9]{1,3}(?:,[0-9]{3})+|[0-9]+)(?:\.[0-9]+)?|\.[0-9]+)(?!\w|[.,][0-9])")
_ASIDE = re.compile(r"\([^()]*\)")
_BETWEEN_ITEMS = re.compile(r"[+;&\n]|\band\b|\bplus\b|(?:^|\s)[1-9]\)|,\s+(?=[0-9$]|cash)")
_MONEY = re.compile(r"\$|\busd\b")
_IN_LIEU = re.compile(r"\b(?:lieu|fraction|fractional|cil)\b")
_UNREADABLE = "This must be what a contract delivers, such as “100 BX + 2 PJT + cash in lieu of 0.5 PJT + $12.50”."


def read_deliverable(text: str) -> dict[str, Decimal | None]:
    """A deliverable as a memo words it. What it does not name is 0, and a fraction of unstated size is None."""
    if _NUMBER.fullmatch(text):
        return {"shares": Decimal(text.replace(",", ""))}
    shares: list[Decimal] = []
    fractions: list[Decimal | None] = []
    cash = Decimal(0)
    for item in _BETWEEN_ITEMS.split(_ASIDE.sub(" ", text.lower())):
        found = _NUMBER.search(item)
        size = Decimal(found[0].replace(",", "")) if found else None
        if _IN_LIEU.search(item) and not _MONEY.search(item):
            fractions.append(size)
        elif size is not None and (_MONEY.search(item) or re.search(r"\bcash\b", item)):
            cash += size
        elif size is not None:
            shares.append(size)
    if not (shares or cash or any(fractions)) or max(len(shares), len(fractions)) > 2:
        raise BadValue(_UNREADABLE)
    figures: dict[str, Decimal | None] = dict.fromkeys(("shares", "other_shares", "fraction"), Decimal(0))
    figures.update(zip(("shares", "other_shares"), shares, strict=False))
    figures.update(zip(("fraction", "other_fraction"), fractions, strict=False))
    return {**figures, "cash": cash}


def _figure(key: str, names: str, vague: str = "") -> Column:
    return Column(key, Holds.NUMBER, "", names, vague)


_DIVISOR = _figure("divisor", "strike divisor, strike price divisor")
_LOT_FIRST = (
    _figure("theoretical_lot", "theoretical contract size, theoretical new contract size, theoretical lot size, tc"),
    # ASX's own sign, which is the reverse of `equalisation`.
    _figure("holder_credit", "credit to holder, taker credit, credit to taker"),
)
BY_METHOD: dict[Method, tuple[Column, ...]] = {
    Method.LOT_FIRST: _LOT_FIRST,
    Method.RIGHTS_STYLE: _LOT_FIRST,
    Method.DIVISOR: (_DIVISOR,),
    Method.SUBTRACTION: (_DIVISOR, _figure("deduction", "dividend, dividend amount, strike reduction")),
    Method.DELIVERABLE: (_DIVISOR,),
    Method.EARLY_EXPIRY: (
        _figure("final_settlement_price", "final settlement"),
        _figure("fair_value", "intrinsic value"),
        _figure("close_out", "final variation margin"),
    ),
}
DELIVERY = (
    Column(
        "deliverable",
        Holds.TEXT,
        "",
        "new deliverable, new deliverable per contract, adjusted deliverable",
        "deliverables, deliverable per contract, delivers",
        refine=read_deliverable,
    ),
    # In a memo, the "contract multiplier" is what positions are multiplied by.
    _figure("position_factor", "contract multiplier, contracts multiplier, position multiplier"),
    _figure("delivers_shares", "deliverable shares, new deliverable shares, shares delivered", "shares, new shares"),
    _figure("delivers_other_shares", "other shares, spun off shares, spin off shares"),
    _figure("delivers_fraction", "fraction, fractional share, fractional shares"),
    _figure("delivers_other_fraction", "other fraction"),
    _figure("delivers_cash", "deliverable cash, cash per contract, cash amount", "cash"),
    _figure("delivers_weight", "weight"),
)
KEYS = tuple(dict.fromkeys(column.key for columns in (*BY_METHOD.values(), DELIVERY) for column in columns))


def with_deliverable_spelt_out(theirs: dict[str, Any], request: Request) -> dict[str, Any]:
    """A figure for each item of a deliverable in words. Once cash in lieu is fixed, a memo names no fraction."""
    if "deliverable" not in theirs:
        return theirs
    is_fixed = any(getattr(part, "cash_in_lieu_price", None) for part in request.terms)
    items = {
        f"delivers_{name}": size
        for name, size in theirs["deliverable"].items()
        if size is not None and not (is_fixed and name == "fraction" and not size)
    }
    return items | {name: value for name, value in theirs.items() if name != "deliverable"}


def figures_of(ours: ContractResult, result: Result) -> dict[str, Any]:
    """Our figures for the contract's first series, by the key of their column."""
    line, working = ours.lines[0], result.working
    delivery = ours.deliveries.get(line.old.lot_size)
    return {
        **line._asdict(),
        # India heads its divisor "Adjustment factor".
        "ratio": result.ratio if result.request.method.has_ratio else working.divisor,
        "divisor": working.divisor,
        "deduction": deduction_of(result),
        "theoretical_lot": ours.theoretical_lots.get(line.old.lot_size),
        "holder_credit": line.equalisation and line.equalisation.copy_negate(),
        "final_settlement_price": result.request.cum_price,
        **{f"delivers_{name}": getattr(delivery, name, None) for name in DELIVERED},
    }


def deduction_of(result: Result) -> Decimal | None:
    """Cut off after 20 decimals, as in the JSON."""
    amount = result.working.deduction
    return None if amount is None else Decimal(expansion(amount, 20, 2).rstrip("…"))
