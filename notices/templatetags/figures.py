from decimal import Decimal

from django import template

from contracts.figures import trimmed
from events import wording

register = template.Library()

register.filter("number", wording.number)
register.filter("day", wording.day)


@register.filter
def price(value: Decimal | None) -> str:
    """A stored price without its column's padding."""
    return wording.number(None if value is None else trimmed(value, 2))
