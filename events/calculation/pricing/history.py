"""One volatility for each series, from its settlement prices on the days before an announcement."""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence
from datetime import date
from decimal import Decimal
from statistics import fmean
from typing import NamedTuple

from ..rounding import Rounding
from .model import Observation, Setting, implied_volatilities

VOLATILITY = Rounding(4)
PRICES_AT_ONCE = 2000


class Place(NamedTuple):
    """Where a series stands in its chain."""

    expiry: date
    type: str
    strike: Decimal


class Price(NamedTuple):
    series_id: int
    sighting: Observation
    price: Decimal


class Derived(NamedTuple):
    volatility: Decimal
    own_days: int  # on the others, its neighbours stand in
    days: int


def derive(
    places: Mapping[int, Place],
    prices: Sequence[Price],
    setting: Setting,
    given: Mapping[int, Decimal] | None = None,
    progress: Callable[[int], None] = lambda solved: None,
) -> dict[int, Derived]:
    """The volatility of each series. A day on which no price gives a volatility does not count.

    Where a series has a `given` volatility, its neighbours take that one and not that of its prices.
    `progress` is told now and then how many prices are solved.
    """
    solved: list[float | None] = []
    for start in range(0, len(prices), PRICES_AT_ONCE):
        progress(start)
        some = prices[start : start + PRICES_AT_ONCE]
        solved += implied_volatilities([price.sighting for price in some], [price.price for price in some], setting)
    progress(len(prices))
    return averaged(places, prices, solved, given)


def averaged(
    places: Mapping[int, Place],
    prices: Sequence[Price],
    solved: Sequence[float | None],
    given: Mapping[int, Decimal] | None = None,
) -> dict[int, Derived]:
    """`solved` is the volatility that each price implies, if any."""
    by_day: dict[date, dict[int, float]] = defaultdict(dict)
    for price, volatility in zip(prices, solved, strict=True):
        if volatility is not None:
            by_day[price.sighting.day][price.series_id] = volatility
    fixed = {key: float(value) for key, value in (given or {}).items() if key in places}
    days = [
        (own, _Surface((places[key], value) for key, value in (own | fixed).items()))
        for own in list(by_day.values()) or ([{}] if fixed else [])
    ]
    return {
        key: Derived(
            _trimmed_mean([own.get(key) or surface.near(place) for own, surface in days]),
            sum(key in own for own, _ in days),
            len(by_day),
        )
        for key, place in (places.items() if days else ())
    }


def _trimmed_mean(values: list[float]) -> Decimal:
    kept = sorted(values)[1:-1] if len(values) > 2 else values
    return VOLATILITY(Decimal(fmean(kept)))


class _Surface:
    """One day's volatilities."""

    def __init__(self, known: Iterable[tuple[Place, float]]) -> None:
        smiles = defaultdict(list)
        for place, volatility in known:
            smiles[place.expiry, place.type].append((float(place.strike), volatility))
        self.smiles = {key: sorted(points) for key, points in smiles.items()}

    def near(self, place: Place) -> float:
        """Between the strikes on either side, or at the nearest. Its own expiry comes first, then its own type."""
        key = (place.expiry, place.type)
        if key not in self.smiles:
            key = min(
                self.smiles,
                key=lambda smile_key: (abs(smile_key[0] - place.expiry), smile_key[1] != place.type, smile_key[0]),
            )
        smile, strike = self.smiles[key], float(place.strike)
        above = bisect_left(smile, (strike,))
        if above in (0, len(smile)):
            return smile[min(above, len(smile) - 1)][1]
        (low, at_low), (high, at_high) = smile[above - 1 : above + 1]
        return at_low + (at_high - at_low) * (strike - low) / (high - low)
