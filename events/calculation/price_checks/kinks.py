"""The one price that breaks an otherwise smooth chain. Where the rest is that exact, a small slip shows."""

from collections.abc import Iterator, Mapping
from decimal import Decimal
from heapq import nlargest
from itertools import pairwise
from operator import sub

from .chains import Expiry, Pair
from .evidence import ZERO
from .findings import Outlier, price_outlier

# A pair stands out if its forward is this share of the price from its neighbours', and this many times as far as any
# other pair's.
KINK, TIMES_THE_REST = Decimal("0.01"), 4
FEWEST_PAIRS = 5
# A stale trade leaves a kink of up to 2%. Below this share, the price must also be several times too high or too low.
CLEAR_KINK, TIMES = Decimal("0.025"), 3


def kink_in(expiry: Expiry, share_price: Decimal) -> Outlier | None:
    """Parity finds the pair. Of its call and put, the one whose mending removes an arbitrage is the slip."""
    if _is_level(expiry, share_price * KINK):
        return None
    pairs = sorted(expiry.pairs)
    if (odd := _odd_pair(pairs, share_price * KINK)) is None:
        return None
    strike, gap = odd
    suspects = []
    for own, sign, partner in ((expiry.calls, 1, "put"), (expiry.puts, -1, "call")):
        # With the strikes of calls negated, both types rise in price from left to right.
        prices = {-sign * pair.strike: own.prices[pair.strike] for pair in pairs}
        price = prices[-sign * strike]
        mended = max(price - sign * gap, ZERO)
        gain = _arbitrage(prices) - _arbitrage({**prices, -sign * strike: mended})
        is_clear = abs(gap) > share_price * CLEAR_KINK or max(price, mended) > TIMES * min(price, mended)
        if is_clear and 2 * gain > abs(gap):
            witness = f"its {partner} and the neighbouring strikes imply about"
            suspects.append((gain, price_outlier(own.first[strike], mended, witness)))
    return max(suspects, key=lambda suspect: suspect[0])[1] if suspects else None


def _is_level(expiry: Expiry, least: Decimal) -> bool:
    """The quick answer for most expiries: no pair's gap is wider than the widest step from one forward to the next."""
    call_less_put = expiry.call_less_put
    forwards = [call_less_put[strike] + strike for strike in expiry.calls.strikes if strike in call_less_put]
    return max(map(abs, map(sub, forwards, forwards[1:])), default=ZERO) < least


def _odd_pair(pairs: list[Pair], least: Decimal) -> tuple[Decimal, Decimal] | None:
    """The strike and the gap of the one pair without which the forwards lie on a smooth line."""
    if len(pairs) < FEWEST_PAIRS:
        return None
    gaps = _gaps(pairs)
    # A wrong pair gives the one next to it a gap as well.
    for place in nlargest(2, range(len(pairs)), key=lambda place: abs(gaps[place])):
        if abs(gaps[place]) > least:
            rest = _gaps(pairs[:place] + pairs[place + 1 :])[1:-1]
            if abs(gaps[place]) > TIMES_THE_REST * max(map(abs, rest)):
                return pairs[place].strike, gaps[place]
    return None


def _gaps(pairs: list[Pair]) -> list[Decimal]:
    """How far each pair's forward is from the line between its neighbours', or at an end, from the one neighbour's."""
    forwards = [(pair.strike, pair.forward) for pair in pairs]
    return [forwards[0][1] - forwards[1][1], *_bulges(forwards), forwards[-1][1] - forwards[-2][1]]


def _bulges(points: list[tuple[Decimal, Decimal]]) -> Iterator[Decimal]:
    for (left, low), (middle, value), (right, high) in zip(points, points[1:], points[2:], strict=False):
        yield value - low - (high - low) * (middle - left) / (right - left)


def _arbitrage(prices: Mapping[Decimal, Decimal]) -> Decimal:
    """By how much the prices fall, rise faster than the strike, or bulge above the line between their neighbours."""
    points = sorted(prices.items())
    steps = (max(low - high, high - low - (right - left)) for (left, low), (right, high) in pairwise(points))
    return sum((max(excess, ZERO) for excess in (*steps, *_bulges(points))), ZERO)
