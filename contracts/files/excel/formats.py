"""What a cell's number format says about its figure."""

import re

from ...reference.currency_codes import KNOWN_CURRENCIES
from .marks import PERCENT

# Excel's own percent formats. Its own currency formats follow the reader's country, so they name no currency.
BUILT_IN = {9: PERCENT, 10: PERCENT}
_SYMBOLS = ("€", "£", "US$", "$", "¥", "Fr.", "kr.", "kr", "zł", "GBp", "p", "¢")
_IN_BRACKETS = re.compile(r"\[\$([^\]-]+)")
# Colours, conditions and countries, and the signs that only leave room for a character.
_NOT_SHOWN = re.compile(r"\[[^\]]*\]|[_*].")


def sign_in(code: str) -> str | None:
    """The percent or currency sign that a format such as `#,##0.00 [$€-407]` shows."""
    if named := _IN_BRACKETS.search(code):
        return named[1].strip()
    shown = _NOT_SHOWN.sub("", code.partition(";")[0])
    if PERCENT in shown:
        return PERCENT
    literal = re.sub(r"""General|[\\"\s0#?,()+-]|(?<=[0#])\.""", "", shown)
    return literal if literal in _SYMBOLS or literal in KNOWN_CURRENCIES else None
