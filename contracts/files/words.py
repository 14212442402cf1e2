"""Cells and headings as words, whatever their case, accents and decoration."""

import re
import unicodedata
from collections.abc import Mapping
from functools import lru_cache
from typing import TypeVar

from .errors import BadValue

T = TypeVar("T")

_INVISIBLE = dict.fromkeys(map(ord, "\ufeff\u200b\u200c\u200d\u200e\u200f\u2060\u202a\u202c\u00ad"))
_AS_TEXT = re.compile(r'="(.*)"|"(.*)"|\'(.*)', re.DOTALL)
_BARE = re.compile(r"[-\w.,/]*", re.ASCII).fullmatch
_ANOTHER_FIGURE = re.compile("[%％‰¢±∓+Δ∆△▲▼]")
_BLOOMBERGS_UNKNOWN = ("#n/a n/a", "#n/a n.a.", "#n/a field not applicable")
UNKNOWN_TEXT = frozenset(
    ("", "-", "–", "—", "−", "--", "n/a", "#n/a", "#nv", "#n/b", "n.a.", "k.a.", "n.v.t.", "n/d", *_BLOOMBERGS_UNKNOWN)
)
# These could be a contract's code or a company's name, but never a number or a date.
UNKNOWN_FIGURE = UNKNOWN_TEXT | {"na", "n.a", "nan", "null", "none", "\\n"}


def cleaned(text: str) -> str:
    """Without invisible characters, spare spaces, and the marks by which spreadsheets force text."""
    if _BARE(text):
        return text
    text = " ".join(unicodedata.normalize("NFC", text).translate(_INVISIBLE).split())
    forced = _AS_TEXT.fullmatch(text)
    # "'s-Hertogenbosch" keeps its apostrophe, and a name keeps a pair of inner quotes.
    if forced and not (forced[3] and forced[3][0].isalpha()) and '"' not in (forced[2] or ""):
        return (forced[1] or forced[2] or forced[3] or "").strip()
    return text


def unaccented(text: str) -> str:
    if text.isascii():
        return text.lower()
    return "".join(c for c in unicodedata.normalize("NFKD", text.casefold()) if not unicodedata.combining(c))


def folded(text: str) -> str:
    """Letters and digits alone: "Prix d'exercice" and "PRIX_DEXERCICE" fold alike."""
    return "".join(filter(str.isalnum, unaccented(text)))


def as_name(heading: str) -> str:
    """Folded, but for the signs that make it another figure: "Settlement +/-" is not "Settlement"."""
    return folded(heading) + "".join(_ANOTHER_FIGURE.findall(heading))


@lru_cache(maxsize=256)  # a column's long list of names is asked for again with each unknown heading
def words_in(text: str) -> frozenset[str]:
    return frozenset(re.findall(r"[^\W_]+", unaccented(re.sub(r"(?<=[a-z])(?=[A-Z])", " ", text))))


def has_digit(text: str) -> bool:
    return any(map(str.isdigit, text))


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{('s' if count != 1 else '')}"


def vocabulary(meanings: Mapping[T, str]) -> dict[str, T]:
    """Turn {meaning: "word, word"} into {word: meaning}, with each word's case and accents removed."""
    return {folded(word): meaning for meaning, words in meanings.items() for word in words.split(",")}


def look_up(text: str, known: Mapping[str, T], expected: str) -> T:
    try:
        return known[folded(text)]
    except KeyError:
        raise BadValue(f"This must be {expected}.") from None
