"""Exchange rates that are far from their neighbours, as those of an inverted pair or with a slipped point are."""

from bisect import bisect_left
from collections.abc import Iterator, Mapping
from datetime import date, timedelta
from decimal import Decimal

from contracts.reference.notation import long_date, plain

from .evidence.subjects import with_count

RECENT = timedelta(days=31)
# A larger factor is a doubt between a new rate and a recent one on record.
USUAL_FACTOR = Decimal("1.2")
# Within a history, or over a longer time, real devaluations stay below this.
LARGEST_FACTOR = Decimal(3)
# Near parity an inverted rate is only a little off. Below this factor it cannot be told from a real move.
SMALLEST_INVERSION = Decimal("1.04")


def slips(
    base: str, quote: str, rows: Mapping[date, tuple[Decimal, int]], stored: Mapping[date, Decimal]
) -> Iterator[tuple[int, str]]:
    """The pair's first doubtful row and its message. Each new rate is held against the nearest known one."""
    known, days = dict(stored), sorted(stored)
    odd = []
    for day, (rate, number) in sorted(rows.items()):
        if stored.get(day) == rate:
            continue
        place = bisect_left(days, day)
        nearest = min(days[max(place - 1, 0) : place + 1], key=lambda other: abs(other - day), default=None)
        if nearest:
            is_recent = abs(nearest - day) <= RECENT
            if question := _question(rate, known[nearest], is_recent, is_stored=nearest in stored):
                neighbour = plain(round(known[nearest], 6))
                odd.append((number, f"On {long_date(nearest)}, {base} 1 cost {quote} {neighbour}. {question}"))
                continue
        if day not in known:
            days.insert(place, day)
        known[day] = rate
    if odd:
        yield odd[0][0], with_count(odd[0][1], len(odd))


def _question(rate: Decimal, neighbour: Decimal, is_recent: bool, *, is_stored: bool) -> str | None:
    factor = _factor(rate, neighbour)
    fits_inverted = (_factor(1 / rate, neighbour) - 1) * 4 < factor - 1
    if fits_inverted and factor > (SMALLEST_INVERSION if is_recent else USUAL_FACTOR):
        return "Is this rate for the pair the other way round?"
    if factor > (USUAL_FACTOR if is_recent and is_stored else LARGEST_FACTOR):
        return "Is this rate for one unit, and is its decimal mark in the right place?"
    return None


def _factor(first: Decimal, second: Decimal) -> Decimal:
    return max(first, second) / min(first, second)
