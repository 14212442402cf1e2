from decimal import Decimal
from fractions import Fraction

from django import template

from contracts.figures import trimmed
from events import wording
from events.calculation.rounding import expansion

register = template.Library()

register.filter("number", wording.number)
register.filter("day", wording.day)


@register.filter
def signed(value: Decimal) -> str:
    return "+" * (value > 0) + wording.number(value)


@register.filter
def trim(value: Decimal) -> str:
    return wording.number(trimmed(value))


@register.filter
def exact(value: Fraction) -> str:
    return wording.number(expansion(value, 8, at_least=2))


@register.filter
def price(value: Decimal | None) -> str:
    """A stored price without its column's padding."""
    return wording.number(None if value is None else trimmed(value, 2))
