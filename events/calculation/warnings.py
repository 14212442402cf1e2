"""A result that follows the rules, but that a person should look at."""

from dataclasses import dataclass
from enum import StrEnum


class WarningCode(StrEnum):
    """These values are stored, and an approval acknowledges a warning by its code."""

    NO_ADJUSTMENT = "no_adjustment"
    UNUSUAL_AMOUNT = "unusual_amount"
    REVERSED_TERMS = "reversed_terms"
    RATIO_ROUNDED = "ratio_rounded"
    MOSTLY_CASH = "mostly_cash"
    UNUSUAL_RATE = "unusual_rate"
    MISSING_PRICE = "missing_price"
    POSSIBLE_LEPO = "possible_lepo"
    ROUNDS_TO_ZERO = "rounds_to_zero"
    STRIKE_COLLISION = "strike_collision"
    UNUSUAL_PRICES = "unusual_prices"


@dataclass(frozen=True)
class CalculationWarning:
    code: WarningCode
    message: str
    series: tuple[str, ...] = ()
