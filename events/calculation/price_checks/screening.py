"""A quick pass that clears the prices of a smooth ladder, so that only the rest need a close look."""

from decimal import Decimal
from itertools import count
from typing import NamedTuple

from .chains import Ladder, price_of

# A price is held against neighbours up to this many strikes away.
REACH = 2


class Bounds(NamedTuple):
    """The least and the most that an option is worth, at each strike of its ladder from the lowest."""

    lowest: list[Decimal]
    highest: list[Decimal]


def doubtful_strikes(ladder: Ladder, bounds: Bounds, noticeable: Decimal, *, is_call: bool) -> set[Decimal]:
    """At any other strike, each price is within its bounds, and two neighbours have nothing against it.

    Only its call or put and the day before are then left to object, and two of four witnesses are no majority.
    """
    strikes = ladder.strikes
    if len(strikes) <= REACH:
        return set(strikes)
    # A twin at the end of a ladder is three steps from its second neighbour, and each step may be off by this much.
    slack = noticeable / 4
    prices = list(map(ladder.prices.__getitem__, strikes))
    rough = [
        *_out_of_bounds(prices, bounds, slack),
        *_uneven_steps(strikes, prices, slack, is_call=is_call),
    ]
    near_them = {strike for place in rough for strike in strikes[max(place - REACH, 0) : place + REACH + 1]}
    return near_them | _unlike_twins(ladder, slack)


def _out_of_bounds(prices: list[Decimal], bounds: Bounds, slack: Decimal) -> list[int]:
    return [
        place
        for place, price, lowest, highest in zip(count(), prices, *bounds)
        if price > highest or (price < lowest and price < lowest - slack)
    ]


def _uneven_steps(strikes: list[Decimal], prices: list[Decimal], slack: Decimal, *, is_call: bool) -> list[int]:
    """Towards the money and beyond it, an option rises in price, but by no more than the strike moves."""
    dearer, cheaper = (prices, prices[1:]) if is_call else (prices[1:], prices)
    least = -slack
    return [
        place
        for place, high, low, left, right in zip(count(), dearer, cheaper, strikes, strikes[1:])
        if not least <= high - low <= right - left + slack
    ]


def _unlike_twins(ladder: Ladder, slack: Decimal) -> set[Decimal]:
    return {
        strike
        for strike, twins in ladder.twins.items()
        for twin in twins
        if abs(price_of(twin) - ladder.prices[strike]) > slack
    }
