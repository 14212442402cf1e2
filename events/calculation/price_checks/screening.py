"""A quick pass that clears the prices of a smooth ladder, so that only the rest need the close look of `options`.

It clears a price that is within its bounds, and against which two neighbours have nothing. Only its call or put and
the day before are then left to object, and two of four witnesses are no majority.
"""

from decimal import Decimal
from itertools import count
from operator import add, sub
from typing import NamedTuple

from .chains import Ladder, price_of
from .evidence import ZERO

# A price is held against neighbours up to this many strikes away.
REACH = 2
# A twin at the end of a ladder is three steps from its second neighbour. Together they stay below a noticeable gap.
SLACK = Decimal("0.25")


class Screen(NamedTuple):
    """For one expiry. It goes by each option's break-even: the share price at which exercise repays its price."""

    lowest_forward: Decimal
    highest_price: Decimal  # of the share
    growth: Decimal  # what 1 may become with interest
    time_value: Decimal  # the most that an option may have
    noticeable: Decimal

    def doubtful_calls(self, calls: Ladder) -> set[Decimal]:
        """Their strikes. As the strike rises, the price falls and the break-even rises."""
        prices = calls.prices_by_strike()
        break_evens = list(map(add, calls.strikes, prices))
        share, time_value, slack = self.highest_price, self.time_value, self.noticeable * SLACK
        lowest, highest = self.lowest_forward - slack, share + time_value
        out_of_bounds = [
            place
            for place, price, break_even in zip(count(), prices, break_evens)
            if break_even < lowest or price > share or (price > time_value and break_even > highest)
        ]
        falls = _falls(prices[1:], prices, slack) + _falls(break_evens, break_evens[1:], slack)
        return _near(out_of_bounds + falls, calls) | _unlike_twins(calls, slack)

    def doubtful_puts(self, puts: Ladder) -> set[Decimal]:
        """Their strikes. As the strike rises, so do the price and the break-even."""
        prices = puts.prices_by_strike()
        break_evens = list(map(sub, puts.strikes, prices))
        time_value, slack = self.time_value, self.noticeable * SLACK
        lowest, highest = self.lowest_forward - time_value, self.highest_price * self.growth + slack
        out_of_bounds = [
            place
            for place, price, break_even in zip(count(), prices, break_evens)
            if not ZERO <= break_even <= highest or (price > time_value and break_even < lowest)
        ]
        falls = _falls(prices, prices[1:], slack) + _falls(break_evens, break_evens[1:], slack)
        return _near(out_of_bounds + falls, puts) | _unlike_twins(puts, slack)


def _falls(before: list[Decimal], after: list[Decimal], slack: Decimal) -> list[int]:
    # Comparing is quicker than subtracting, and settles most places.
    return [place for place, first, then in zip(count(), before, after) if then < first and first - then > slack]


def _near(places: list[int], ladder: Ladder) -> set[Decimal]:
    """The strikes at these places, and those that they are witnesses for. A short ladder has too few witnesses."""
    strikes = ladder.strikes
    if len(strikes) <= REACH:
        return set(strikes)
    return {strike for place in places for strike in strikes[max(place - REACH, 0) : place + REACH + 1]}


def _unlike_twins(ladder: Ladder, slack: Decimal) -> set[Decimal]:
    return {
        strike
        for strike, twins in ladder.twins.items()
        for twin in twins
        if abs(price_of(twin) - ladder.prices[strike]) > slack
    }
