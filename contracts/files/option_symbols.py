"""OCC's option symbols, in which one cell gives a series' contract, expiry, type and strike."""

import re
from collections.abc import Mapping
from datetime import date
from decimal import Decimal
from typing import NamedTuple

from .columns import RawCell, as_text
from .dates import parse_date
from .errors import BadValue

# What a symbol says besides the contract.
SYMBOL_KEYS = ("expiry", "type", "strike")
NO_SYMBOL = "This is not an option symbol: the root, the expiry as YYMMDD, C or P, and the strike x 1000 in 8 digits."
# A root may end in a digit, so a symbol without its padding is read from the right.
_SYMBOL = re.compile(r"(?:O:)?([A-Z0-9][A-Z0-9.]{0,5}) *(\d{6})([CP])(\d{8})", re.ASCII | re.IGNORECASE)
_SPOILT = re.compile(r"(?:O:)?([A-Z][A-Z0-9.]{0,5}?)(?: +\d{5,7}|\d{5,6})(?:[A-Z]\S*)?", re.ASCII | re.IGNORECASE)
PADDED_SYMBOL = re.compile(r"[A-Za-z0-9] +[0-9]{6}[CPcp][0-9]{8}")


class Symbol(NamedTuple):
    contract: str
    expiry: date
    type: str
    strike: float  # like a workbook's number, so the file's decimal mark does not apply; 8 digits stay exact


def symbol_in(cell: RawCell) -> Symbol | None:
    if not (match := _SYMBOL.fullmatch(as_text(cell))):
        return None
    try:
        expiry = parse_date(f"20{match[2]}", "")
    except BadValue:
        return None
    return Symbol(match[1], expiry, match[3], int(match[4]) / 1000)


def root_in(cell: RawCell) -> str | None:
    """The contract's code, even in a mistyped symbol, so that its row is refused instead of skipped."""
    match = _SYMBOL.fullmatch(as_text(cell)) or _SPOILT.fullmatch(as_text(cell))
    return match[1] if match else None


def contradiction_of(symbol: Symbol, key: str, value: object) -> str | None:
    """What is wrong, if a column of its own says otherwise than the symbol."""
    said: Mapping[str, tuple[object, ...]] = {
        "expiry": (symbol.expiry, (symbol.expiry.year, symbol.expiry.month)),
        "type": (symbol.type.upper(),),
        "strike": (Decimal(str(symbol.strike)),),
    }
    return None if value in said[key] else f"The row's option symbol has the {key} {said[key][0]}."
