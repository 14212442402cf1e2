"""How a request is read from JSON."""

from collections.abc import Iterable
from decimal import Decimal
from typing import Any

from . import values
from .currency import read_currency, read_exchange_rate
from .errors import InvalidInput
from .request import CONTRACT_KINDS, MAX_CONTRACT_DECIMALS, MAX_VOLATILITY, OPTION, Contract, Request, Series
from .rounding import EXACT
from .rulebooks import RULEBOOKS
from .terms_format import read_terms
from .values import optional, required

# Only a stored contract has these.
_NOT_IN_JSON = {"dividends_paid", "remainder_class", "is_adjusted_class"}


def read_request(value: Any, *, series_elsewhere: bool = False) -> Request:
    """With `series_elsewhere`, a contract may leave out its `series`."""
    if not isinstance(value, dict):
        raise InvalidInput("", f"A request must be a JSON object, not {values.shown(value)}.")
    source = values.mapping(value, Request.__dataclass_fields__)
    rulebook = RULEBOOKS[required(source, "rulebook", values.one_of(RULEBOOKS))]
    request = Request(
        rulebook=rulebook,
        currency=required(source, "currency", read_currency),
        cum_price=optional(source, "cum_price", values.positive),
        terms=required(source, "terms", lambda terms: read_terms(terms, priced=rulebook.values_offers)),
        multiply_positions=optional(source, "multiply_positions", values.flag) or False,
        fx=optional(source, "fx", read_exchange_rate),
        contracts=required(source, "contracts", values.each(lambda item: _read_contract(item, series_elsewhere))),
        ex_price=optional(source, "ex_price", values.positive),
        announcement_price=optional(source, "announcement_price", values.positive),
    )
    _refuse_twins("contracts", "code", (contract.code for contract in request.contracts))
    return request


def _read_contract(value: Any, series_elsewhere: bool) -> Contract:
    source = values.mapping(value, Contract.__dataclass_fields__.keys() - _NOT_IN_JSON)
    code = required(source, "code", values.text)
    kind = required(source, "kind", values.one_of(CONTRACT_KINDS))
    read = optional if series_elsewhere else required
    series = read(source, "series", values.each(lambda item: read_series(item, kind))) or ()
    _refuse_twins("series", "id", (row.id for row in series))
    settings: dict[str, Any] = {
        "standard_lot": optional(source, "standard_lot", values.positive),
        "strike_decimals": optional(source, "strike_decimals", _read_decimals),
        "price_decimals": optional(source, "price_decimals", _read_decimals),
        "tick": optional(source, "tick", _read_tick),
        "weight": optional(source, "weight", values.positive),
        "exercise": optional(source, "exercise", values.one_of(("american", "european"))),
    }
    return Contract(code, kind, series, **{key: setting for key, setting in settings.items() if setting is not None})


def _read_decimals(value: Any) -> int:
    decimals = values.count(value)
    if decimals > MAX_CONTRACT_DECIMALS:
        raise InvalidInput("", f"must be at most {MAX_CONTRACT_DECIMALS}.")
    return decimals


def _read_tick(value: Any) -> Decimal:
    tick = values.positive(value)
    if values.decimals_of(EXACT.normalize(tick)) > MAX_CONTRACT_DECIMALS:
        raise InvalidInput("", f"must have at most {MAX_CONTRACT_DECIMALS} decimals.")
    return tick


_SERIES_KEYS = frozenset(Series._fields)
_read_type = values.one_of(("C", "P"))


def read_series(value: Any, kind: str) -> Series:
    source = values.mapping(value, _SERIES_KEYS)
    if kind != OPTION:
        for key in ("strike", "type", "lepo", "volatility"):
            if source.get(key) is not None and source[key] is not False:
                raise InvalidInput(key, f"belongs to an option, but this contract's kind is {kind}.")
    return Series(
        required(source, "id", values.text),
        required(source, "lot_size", values.positive),
        required(source, "strike", values.positive) if kind == OPTION else None,
        optional(source, "expiry", values.day),
        optional(source, "type", _read_type),
        optional(source, "version", values.count) or 0,
        optional(source, "lepo", values.flag) or False,
        optional(source, "flex", values.flag) or False,
        optional(source, "settlement_price", values.figure),
        optional(source, "open_interest", values.count),
        optional(source, "volatility", read_volatility),
    )


def read_volatility(value: Any) -> Decimal:
    volatility = values.figure(value)
    if volatility > MAX_VOLATILITY:
        raise InvalidInput("", f"is a fraction, not a percentage: 0.25 is 25%. The limit is {MAX_VOLATILITY}.")
    return volatility


def _refuse_twins(field: str, key: str, names: Iterable[str]) -> None:
    seen = set()
    for place, name in enumerate(names):
        if name in seen:
            raise InvalidInput(f"{field}[{place}].{key}", f"{values.shown(name)} is used twice.")
        seen.add(name)
