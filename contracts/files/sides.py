"""Tables whose rows hold a call beside its put."""

import re
from collections import defaultdict
from collections.abc import Collection, Sequence

from .columns import Layout, Side
from .headings import best_column

_TYPES = {
    "C": "calls?|c|ce|kaufoption(?:en)?|calloptie?s?|options? d.achat",
    "P": "puts?|p|pe|verkaufsoption(?:en)?|putoptie?s?|options? de vente",
}
_TYPE_WORDS = {kind: re.compile(rf"(?<![^\W_])\(?(?:{words})(?![^\W_])\)?", re.I) for kind, words in _TYPES.items()}


def calls_beside_puts(headings: Sequence[str], layout: Layout, found: Collection[str]) -> list[Side]:
    """From headings such as "Call settle" and "OI (put)"."""
    if "type" in found:
        return []
    fits: dict[str, dict[str, list[tuple[int, int]]]] = defaultdict(lambda: defaultdict(list))
    for place, heading in enumerate(headings):
        spaced = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", heading)
        kinds = [kind for kind, word in _TYPE_WORDS.items() if word.search(spaced)]
        if len(kinds) != 1:
            continue
        known = best_column(_TYPE_WORDS[kinds[0]].sub("", spaced).strip(), layout)
        if known and known[1] != "type":
            fits[kinds[0]][known[1]].append((known[0], place))
    return [Side({"type": kind}, {key: best_places(ranked) for key, ranked in fits[kind].items()}) for kind in fits]


def best_places(ranked: list[tuple[int, int]]) -> list[int]:
    """From (rank, place) pairs, the places that have the best rank."""
    best = min(ranked)[0]
    return [place for rank, place in ranked if rank == best]
