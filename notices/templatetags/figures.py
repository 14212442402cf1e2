from decimal import Decimal
from fractions import Fraction

from django import template

from contracts.reference.notation import trimmed
from events.calculation.rounding import expansion
from events.calculation.series import NEW_TERMS
from events.models.records import (
    ContractSummary,
    basket_of,
)
from events.results import wording
from events.results.key_figure import key_figure

register = template.Library()

register.filter("number", wording.number)
register.filter("day", wording.day)
register.filter("type_name", wording.type_name)
register.filter("method_name", wording.method_name)
register.filter("key_figure", key_figure)


@register.filter
def signed(value: Decimal | str) -> str:
    return ("+" if Decimal(value) > 0 else "") + amount(value)


@register.filter
def amount(value: Decimal | str) -> str:
    return wording.amount(Decimal(value))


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


@register.filter
def percent(value: Decimal | None) -> str:
    return wording.percent(value, 2) if isinstance(value, Decimal) else wording.UNKNOWN


@register.filter
def delivered(contract: ContractSummary, currency: str) -> str:
    """What a contract of an adjustment's summary delivers at its standard lot."""
    return wording.delivery_phrase(basket_of(contract), Decimal(contract["standard_lot"]), currency)


@register.filter
def with_new_terms(contracts: list[ContractSummary]) -> list[ContractSummary]:
    return [contract for contract in contracts if contract["outcome"] == NEW_TERMS]
