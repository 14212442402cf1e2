"""What a heading says: its name, its unit, and whether it might be a column that it does not name exactly."""

import re

from .columns import Column, Holds, Layout
from .numbers import CURRENCY
from .words import as_name, folded, words_in

_SPELT_OUT = {"pence": "GBX", "euro": "EUR", "euros": "EUR", "pounds": "GBP"}
_SPELT = rf"(?i:{'|'.join(_SPELT_OUT)})"
_BARE = rf"[€£$]|{_SPELT}|EUR|GBP|GBX|GBp|USD|CHF|SEK|NOK|DKK|PLN"
_WITH_CURRENCY = re.compile(
    rf"(.+?) ?(?:[(\[](?:in |en )?({CURRENCY}|{_SPELT})[)\]]| (?:in|en) ({CURRENCY}|{_SPELT})|[ _]({_BARE}))"
)
# Three capitals in brackets that are no currency.
_NO_CURRENCY = ("OLD", "NEW", "ALT", "NEU", "OUD", "ADJ")
_HARMLESS_UNIT = re.compile(
    r" ?[(\[](?:in |en )?(?:contracts|lots|shares|per share|contrats|actions|titres|par action|kontrakte|stück|aktien"
    r"|je aktie|contracten|aandelen|per aandeel)[)\]]",
    re.IGNORECASE,
)
_COMMON = words_in(
    "date day price prices contract of de du d per share shares trading unit daily cours prix datum tag as no "
    "px pr pric dt opt fut qty num nr nb id adjusted official gross"
)
_ANOTHER_FIGURE = words_in(
    "previous prev prior change chg diff veille précédent variation var vortag veränderung vorige verschil type method "
    "currency volume"
)
_A_DATE = words_in("date day time datum tag jour")


def split_currency(heading: str) -> tuple[str, str | None]:
    """ "Strike (EUR)" is the column "Strike", in euros."""
    heading = _HARMLESS_UNIT.sub("", heading)
    match = _WITH_CURRENCY.fullmatch(heading)
    sign = match and (match[2] or match[3] or match[4])
    if not match or not sign or sign in _NO_CURRENCY:
        return heading, None
    return match[1], _SPELT_OUT.get(sign.lower(), sign)


def best_column(heading: str, layout: Layout) -> tuple[int, str] | None:
    """The rank and the key of the column that the heading names."""
    name = as_name(split_currency(heading)[0])
    return min(((column.ranks[name], column.key) for column in layout.columns if name in column.ranks), default=None)


def hints_at(heading: str, column: Column, layout: Layout) -> bool:
    """Whether an unknown heading has a word that belongs to this column alone, as "Settlement Quote" has."""
    words = words_in(heading)
    is_figure = column.holds in (Holds.NUMBER, Holds.COUNT)
    if words & _ANOTHER_FIGURE or (is_figure and words & _A_DATE) or as_name(heading) != folded(heading):
        return False
    shared = words_in(" ".join(f"{other.key} {other.names}" for other in layout.columns if other is not column))
    own = words_in(f"{column.key} {column.names}") - shared - _COMMON
    # German and Dutch join their words.
    return any(word in words or (len(word) > 6 and word in as_name(heading)) for word in own)


def shares_a_word(heading: str, column: Column) -> bool:
    """A weaker sign than `hints_at`: other columns may have the word too, as they have those of "Close/Last"."""
    words = words_in(heading)
    return not words & _ANOTHER_FIGURE and bool(words & words_in(f"{column.key} {column.names}") - _COMMON)
