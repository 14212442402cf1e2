"""How figures and dates are written. The calculation uses this too, so it needs no Django."""

from datetime import date
from decimal import Decimal


def plain(value: Decimal, at_least: int = 0) -> str:
    """The exact value with no exponent, and no trailing zeros beyond `at_least` decimals."""
    whole, _, decimals = f"{value:f}".partition(".")
    decimals = decimals.rstrip("0").ljust(at_least, "0")
    return f"{whole}.{decimals}" if decimals else whole


def trimmed(value: Decimal, at_least: int = 0) -> Decimal:
    """A stored figure without the zeros that its column padded it with, beyond `at_least` decimals."""
    return Decimal(plain(value, at_least))


def long_date(day: date) -> str:
    """A date in a message to the desk: 22 May 2015."""
    return f"{day.day} {day:%b %Y}"


def grouped(value: Decimal | int) -> str:
    """From five digits on, thousands are parted by a space, which no language reads as a decimal mark."""
    figure = Decimal(value)
    return f"{figure:,f}".replace(",", "\u00a0") if abs(figure) >= 10_000 else f"{figure:f}"
