"""Files in which a share's symbol names all its contracts, and in which open interest is counted in shares."""

import re
from decimal import Decimal

from ..reference.notation import plain
from .errors import RowRefused
from .words import folded

_KIND_SUFFIX = re.compile(r"[-._](?:F|FUT|O|OPT)$", re.IGNORECASE)


def symbol_of(code: str) -> str:
    """The folded symbol that a contract's code stands for: MM and MM-FUT both stand for M&M."""
    return folded(_KIND_SUFFIX.sub("", code))


def in_contracts(shares: int | None, lot: Decimal) -> int | None:
    if shares is None:
        return None
    if lot <= 0 or shares % lot:
        message = f"This file counts shares, and these are no whole number of lots of {plain(lot)}. Is that lot right?"
        raise RowRefused("open_interest", message)
    return int(shares / lot)
