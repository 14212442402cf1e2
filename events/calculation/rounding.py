"""Rounding to the nearest, with a tie going away from zero, whatever the ambient decimal context."""

from dataclasses import dataclass
from decimal import ROUND_HALF_UP, Context, Decimal
from fractions import Fraction
from functools import cached_property

from contracts.reference.notation import plain

# Wide enough that sums and products of any figures that `values` admits lose no digit.
EXACT = Context(prec=400, rounding=ROUND_HALF_UP)


@dataclass(frozen=True)
class Rounding:
    decimals: int

    @cached_property
    def step(self) -> Decimal:
        return Decimal(f"1e-{self.decimals}")

    def __call__(self, value: Decimal) -> Decimal:
        rounded = EXACT.quantize(value, self.step)
        return rounded if rounded else rounded.copy_abs()  # never "-0.00"

    def fraction(self, value: Fraction) -> Decimal:
        steps = int(abs(value) * 10**self.decimals + Fraction(1, 2))
        return EXACT.scaleb(Decimal(-steps if value < 0 else steps), -self.decimals)


@dataclass(frozen=True)
class Tick:
    """Rounds to the nearest multiple of `step`."""

    step: Decimal

    def __call__(self, value: Decimal) -> Decimal:
        return self.fraction(Fraction(value))

    def fraction(self, value: Fraction) -> Decimal:
        return EXACT.multiply(WHOLE.fraction(value / Fraction(self.step)), self.step)


WHOLE = Rounding(0)
CENTS = Rounding(2)


def expansion(value: Fraction, decimals: int = 12, at_least: int = 0) -> str:
    """A step of the working: exact if it ends within `decimals`, else cut off and marked with "…"."""
    scaled = value * 10**decimals
    cut = EXACT.scaleb(Decimal(int(scaled)), -decimals)
    return plain(cut, at_least) if scaled.denominator == 1 else f"{cut:f}…"
