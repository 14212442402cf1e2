"""The volatility at which the tree gives a price."""

from dataclasses import replace

import numpy as np

from .tree import Floats, Options, least_values, values

LOWEST, HIGHEST = 0.001, 5.0
TOLERANCE = 1e-5  # of the last step; the error left after it is far smaller
_MAX_ROUNDS = 60
_NUDGE = 1e-3


def implied(options: Options, prices: Floats, steps: int) -> Floats:
    """NaN where no volatility gives the price, as for one at or below intrinsic value."""
    found = np.full_like(prices, np.nan)
    has_time_value = (options.years > 0) & (options.net_spot > 0) & (prices > least_values(options, steps) + 1e-9)
    places = np.flatnonzero(has_time_value)
    options, prices = options[places], prices[places]
    # The same option without early exercise costs a fraction to solve, and is a close first guess.
    plain = replace(options, is_american=np.zeros_like(options.is_american))
    guess = _solve(plain, plain, prices, np.full_like(prices, 0.3), steps)
    early = np.flatnonzero(options.may_go_early)
    start = np.nan_to_num(guess[early], nan=0.3)
    guess[early] = _solve(options[early], plain[early], prices[early], start, steps)
    found[places] = guess
    return found


def _solve(options: Options, plain: Options, prices: Floats, start: Floats, steps: int) -> Floats:
    """The secant method, kept inside a shrinking bracket. Each round prices only what is still unsolved."""
    found, places = np.full_like(prices, np.nan), np.indices(prices.shape)[0]
    low, high, guess = np.full_like(prices, LOWEST), np.full_like(prices, HIGHEST), start
    error = values(options, guess, steps) - prices
    slope = (values(plain, guess + _NUDGE, steps) - values(plain, guess, steps)) / _NUDGE
    for _ in range(_MAX_ROUNDS):
        low, high = np.where(error < 0, guess, low), np.where(error > 0, guess, high)
        with np.errstate(all="ignore"):
            secant = guess - error / slope
        is_inside = (secant >= low) & (secant <= high)
        following = np.where(is_inside, secant, np.sqrt(low * high))
        is_done = (high - low < TOLERANCE) | (is_inside & (np.abs(following - guess) < TOLERANCE))
        found[places[is_done]] = following[is_done]
        places = places[~is_done]
        low, high, guess, error, following = (array[~is_done] for array in (low, high, guess, error, following))
        if not len(places):
            break
        next_error = values(options[places], following, steps) - prices[places]
        with np.errstate(all="ignore"):
            slope = (next_error - error) / (following - guess)
        guess, error = following, next_error
    return np.where((found > LOWEST + 2 * TOLERANCE) & (found < HIGHEST - 2 * TOLERANCE), found, np.nan)
