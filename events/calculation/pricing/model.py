"""Converts exact figures for the pricing tree, and its results back. Rates are continuous, and a year has 365 days."""

from collections.abc import Sequence
from datetime import date
from decimal import Decimal
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from ..request import OPTION, Contract
from .implied import implied
from .tree import Options, values

YEAR = 365


class NothingLeft(ValueError):
    """The dividends are worth more than the share."""


class Setting(NamedTuple):
    rate: Decimal
    dividends: Sequence[tuple[date, Fraction]]
    steps: int


class Observation(NamedTuple):
    """An option on one day."""

    day: date
    share_price: Decimal | Fraction
    strike: Decimal | None
    type: str | None
    expiry: date | None
    is_american: bool


def fair_values(contract: Contract, share_price: Fraction, day: date, setting: Setting) -> list[Fraction]:
    """The unrounded fair value per share of each series of an option or a future."""
    american = contract.exercise != "european"
    options = _options(
        [
            Observation(day, share_price, series.strike, series.type, series.expiry, american)
            for series in contract.series
        ],
        setting,
    )
    if (options.net_spot <= 0).any():
        raise NothingLeft
    if contract.kind == OPTION:
        found = values(options, np.array([float(series.volatility or 0) for series in contract.series]), setting.steps)
    else:
        found = options.net_spot * np.exp(options.rate * options.years)
    # Twelve digits drop the float's noise, so that an exact tie, such as an intrinsic value, rounds as one.
    return [Fraction(f"{value:.12g}") for value in found.tolist()]


def implied_volatilities(
    sightings: Sequence[Observation], prices: Sequence[Decimal], setting: Setting
) -> list[float | None]:
    found = implied(_options(sightings, setting), np.array(list(map(float, prices))), setting.steps)
    return [None if np.isnan(volatility) else volatility for volatility in found.tolist()]


def _options(sightings: Sequence[Observation], setting: Setting) -> Options:
    days = np.array([observation.day.toordinal() for observation in sightings], dtype=float)
    years = (np.array([(observation.expiry or observation.day).toordinal() for observation in sightings]) - days) / YEAR
    ex_days = np.array([day.toordinal() for day, _ in setting.dividends]).reshape(-1, 1)
    amounts = np.array([float(amount) for _, amount in setting.dividends]).reshape(-1, 1)
    rate, dividend_years = float(setting.rate), (ex_days - days) / YEAR
    in_its_life = (dividend_years > 0) & (dividend_years <= years)
    return Options(
        spot=np.array([float(observation.share_price) for observation in sightings]),
        strike=np.array([float(observation.strike or 0) for observation in sightings]),
        sign=np.array([1.0 if observation.type == "C" else -1.0 for observation in sightings]),
        years=years,
        is_american=np.array([observation.is_american for observation in sightings], dtype=bool),
        dividend_years=dividend_years,
        dividend_values=in_its_life * amounts * np.exp(-rate * np.where(in_its_life, dividend_years, 0)),
        rate=rate,
    )
