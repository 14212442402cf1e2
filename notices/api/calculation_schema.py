"""The calculation format in OpenAPI terms. It is read by `events.calculation`, so these only describe it."""

from dataclasses import MISSING, fields
from typing import Any

from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers

from events.calculation.errors import InvalidInput
from events.calculation.request import CONTRACT_KINDS
from events.calculation.rulebooks import RULEBOOKS
from events.calculation.terms import KINDS, PER, Method
from events.calculation.terms_format import MAX_DIVIDENDS, MAX_PARTS, methods_of, read_terms, write_terms

Schema = dict[str, Any]
DECIMAL = {"type": "string", "format": "decimal", "pattern": r"^[0-9]{1,15}(\.[0-9]{1,40})?$"}
CURRENCY = {"type": "string", "pattern": "^[A-Z]{3}$"}
TEXT = {"type": "string"}
WHOLE = {"type": "integer", "minimum": 0}
FLAG = {"type": "boolean"}
DAY = {"type": "string", "format": "date"}
SIGNED = {"type": "string", "format": "decimal"}


def _one_of(choices: Any) -> Schema:
    return {"type": "string", "enum": list(choices)}


def _null_or(schema: Schema) -> Schema:
    return {**schema, "nullable": True}


def _list(items: Schema, **limits: int) -> Schema:
    return {"type": "array", "items": items, **limits}


def _object(required: Schema, optional: Schema | None = None, *, closed: bool = True) -> Schema:
    return {
        "type": "object",
        "properties": {**required, **(optional or {})},
        "required": list(required),
        "additionalProperties": not closed,
    }


# The fields of an event's parts that are more than a plain decimal.
_OTHER_FIELDS = {
    "currency": CURRENCY,
    "per": _one_of(PER),
    "isin": TEXT,
    "name": TEXT,
    "cash_in_lieu_price": {**DECIMAL, "description": "OCC: the price of a whole share, which fixes the cash in lieu."},
    "valuation_date": DAY,
    "rate": {**SIGNED, "description": "0.025 is 2.5% a year."},
    "dividends": _list(_object({"ex_date": DAY, "amount": DECIMAL}, {"currency": CURRENCY}), maxItems=MAX_DIVIDENDS),
}


def _part(kind: str) -> Schema:
    schemas = {**_OTHER_FIELDS, "method": _one_of(methods_of(KINDS[kind]))}
    keys = {field.name: (schemas.get(field.name, DECIMAL), field.default) for field in fields(KINDS[kind])}
    required = {name: schema for name, (schema, default) in keys.items() if default is MISSING}
    optional = {name: schema for name, (schema, _) in keys.items() if name not in required}
    return {"title": kind, **_object({"kind": _one_of([kind]), **required}, optional)}


PART = {"oneOf": [_part(kind) for kind in KINDS]}
_SERIES = _object(
    {"id": TEXT, "lot_size": DECIMAL},
    {"strike": DECIMAL, "expiry": DAY, "type": _one_of("CP"), "version": WHOLE, "lepo": FLAG, "flex": FLAG}
    | {"settlement_price": _null_or(DECIMAL), "open_interest": _null_or(WHOLE), "volatility": _null_or(DECIMAL)},
)
_CONTRACT = _object(
    {"code": TEXT, "kind": _one_of(CONTRACT_KINDS), "series": _list(_SERIES)},
    {
        "standard_lot": DECIMAL,
        "weight": DECIMAL,
        "tick": {**DECIMAL, "description": "Strikes or futures prices are rounded to a multiple of it."},
        "strike_decimals": WHOLE,
        "price_decimals": WHOLE,
        "exercise": _one_of(("american", "european")),
    },
)
REQUEST = _object(
    {
        "rulebook": _one_of(RULEBOOKS),
        "currency": CURRENCY,
        "terms": _list(PART, minItems=1, maxItems=MAX_PARTS),
        "contracts": _list(_CONTRACT),
    },
    {
        "cum_price": _null_or(DECIMAL),
        "fx": _object({"base": CURRENCY, "quote": CURRENCY, "rate": DECIMAL}),
        "multiply_positions": FLAG,
        "ex_price": {**_null_or(DECIMAL), "description": "ASX's rights style: the share's VWAP on the ex date."},
        "announcement_price": {
            **_null_or(DECIMAL),
            "description": "NSE's threshold: the close before the announcement.",
        },
    },
)
_DELIVERS = _object(
    dict.fromkeys(("shares", "other_shares", "fraction", "cash", "weight"), SIGNED),
    {"other_fraction": SIGNED},
    closed=False,
)
_LINE = _object(
    {
        "id": TEXT,
        "version": WHOLE,
        "old_version": WHOLE,
        "lot_size": SIGNED,
        "old_lot_size": SIGNED,
        "position_factor": WHOLE,
    }
    | dict.fromkeys(("strike", "old_strike", "settlement_price", "reference_price", "equalisation"), _null_or(SIGNED))
    | dict.fromkeys(("volatility", "fair_value", "close_out"), _null_or(SIGNED))
    | {"expiry": _null_or(DAY), "type": _null_or(TEXT)},
    {"theoretical_lot": SIGNED, "delivers": _DELIVERS},
    closed=False,
)
_PORTION = _object({"kind": TEXT, "isin": _null_or(TEXT), "name": _null_or(TEXT), "weight": SIGNED}, closed=False)
WORKING = _object(
    dict.fromkeys(("s1", "s2", "s3", "right", "share_factor", "unrounded_ratio", "exact_ratio"), _null_or(TEXT)),
    dict.fromkeys(("divisor", "deduction", "theoretical_lot"), SIGNED),
    closed=False,
)
RESULT = _object(
    {
        "rulebook": TEXT,
        "currency": CURRENCY,
        "method": _one_of(method.value for method in Method if method is not Method.UNKNOWN),
        "ratio": SIGNED,
        "working": WORKING,
        "contracts": _list(
            _object(
                {
                    "code": TEXT,
                    "adjusted": FLAG,
                    "reason": _null_or(TEXT),
                    "outcome": _null_or(TEXT),
                    "deliverable": _list(_PORTION),
                    "series": _list(_LINE),
                },
                {"kind": TEXT, "changes_symbol": _null_or(FLAG)},
                closed=False,
            )
        ),
        "warnings": _list(_object({"code": TEXT, "message": TEXT}, {"series": _list(TEXT)}, closed=False)),
    },
    {"divisor": SIGNED, "assumed": _list(_object({"setting": TEXT, "rule": TEXT}, closed=False))},
    closed=False,
)


def one_or_many(schema: Schema) -> Schema:
    return {"oneOf": [schema, _list(schema)]}


@extend_schema_field(_list(PART, maxItems=MAX_PARTS), component_name="Terms")
class TermsField(serializers.Field):
    def to_representation(self, value: Any) -> Any:
        return value

    def to_internal_value(self, data: Any) -> Any:
        try:
            return [] if data == [] else write_terms(read_terms(data))
        except InvalidInput as error:
            raise error.within("terms") from None


@extend_schema_field(WORKING, component_name="Working")
class WorkingField(serializers.JSONField):
    pass
