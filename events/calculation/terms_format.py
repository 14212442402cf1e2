"""An event's parts as JSON, derived from their definitions in `terms`."""

from collections.abc import Iterable
from dataclasses import MISSING, fields
from decimal import Decimal
from typing import Any

from . import values
from .currency import read_currency
from .errors import InvalidInput
from .terms import KINDS, PER, Figure, Part, Role

MAX_PARTS = 20
_CHOICE_READERS = {"currency": read_currency, "per": values.one_of(PER)}


def figures_of(kind: type[Part]) -> dict[str, Figure]:
    return {field.name: field.metadata["figure"] for field in fields(kind) if "figure" in field.metadata}


def keys_of(kind: type[Part]) -> list[str]:
    return [field.name for field in fields(kind)]


def closing_prices(parts: Iterable[Part]) -> list[tuple[Figure, Decimal]]:
    """The figures in the terms that are closing prices of other shares, with their values."""
    return [
        (figure, getattr(part, name))
        for part in parts
        for name, figure in figures_of(type(part)).items()
        if figure.symbol and getattr(part, name) is not None and f"{{{name}}}" in "".join(part.formula())
    ]


def read_part(value: Any) -> Part:
    if not isinstance(value, dict):
        raise InvalidInput("", f"must be an object, not {values.shown(value)}.")
    kind = KINDS[values.required(value, "kind", values.one_of(KINDS))]
    source = values.mapping(value, ["kind", *keys_of(kind)])
    figures = figures_of(kind)
    given: dict[str, Any] = {}
    for field in fields(kind):
        if field.default is not MISSING and source.get(field.name) is None:
            continue
        if field.name in figures:
            read = values.figure if figures[field.name].may_be_zero else values.positive
            given[field.name] = values.required(source, field.name, read)
        else:
            given[field.name] = values.required(source, field.name, _CHOICE_READERS[field.name])
    return kind(**given)


def read_terms(value: Any) -> tuple[Part, ...]:
    if isinstance(value, list) and not 1 <= len(value) <= MAX_PARTS:
        raise InvalidInput("", f"must have between 1 and {MAX_PARTS} parts.")
    parts = values.each(read_part)(value)
    roles = [part.role for part in parts]
    if Role.GIVEN in roles and len(parts) > 1:
        raise InvalidInput("", "a given ratio stands alone. Remove it, or the other parts.")
    if roles.count(Role.RIGHT) > 1:
        raise InvalidInput("", "no rule covers two rights issues on one day. Enter a given ratio instead.")
    return parts


def write_terms(parts: Iterable[Part]) -> list[dict[str, str]]:
    return [_write_part(part) for part in parts]


def _write_part(part: Part) -> dict[str, str]:
    written = {"kind": part.kind}
    for field in fields(part):
        value = getattr(part, field.name)
        if value != field.default:
            written[field.name] = f"{value:f}" if isinstance(value, Decimal) else value
    return written
