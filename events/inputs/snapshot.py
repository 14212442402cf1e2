"""A request as an adjustment stores it: the head as JSON, and the series as its lines."""

import hashlib
import json
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import replace
from datetime import date
from decimal import Decimal
from fractions import Fraction
from typing import Any

from contracts.db.bulk import columns_of
from contracts.reference.notation import trimmed

from ..calculation.currency import read_exchange_rate
from ..calculation.request import Contract, Request, Series
from ..calculation.result_format import written
from ..calculation.rulebook_format import read_rulebook, write_rulebook
from ..calculation.terms_format import read_terms, write_terms
from ..models import Adjustment
from ..models.records import AdjustmentInputs, ContractSpec, DividendHistory, RequestHead


def write_head(request: Request) -> RequestHead:
    fx = request.fx
    head: RequestHead = {
        "rulebook": write_rulebook(request.rulebook),
        "method": request.method.value,
        "currency": request.currency,
        "cum_price": written(request.cum_price),
        "terms": write_terms(request.terms),
        "multiply_positions": request.multiply_positions,
        "fx": {"base": fx.base, "quote": fx.quote, "rate": written(fx.rate)} if fx else None,
    }
    if request.announcement_price:
        head["announcement_price"] = written(request.announcement_price)
    return head


def request_of(inputs: RequestHead) -> Request:
    return Request(
        rulebook=read_rulebook(inputs["rulebook"]),
        currency=inputs["currency"],
        cum_price=Decimal(inputs["cum_price"]) if inputs["cum_price"] else None,
        terms=read_terms(inputs["terms"]),
        multiply_positions=inputs["multiply_positions"],
        fx=read_exchange_rate(inputs["fx"]) if inputs["fx"] else None,
        announcement_price=Decimal(inputs["announcement_price"]) if "announcement_price" in inputs else None,
    )


def whole_request_of(adjustment: Adjustment) -> Request:
    """The request that the adjustment was calculated from, with the series of its lines."""
    columns = ("old_lot_size", "old_strike", "expiry", "type", "old_version", "lepo", "flex")
    rows = adjustment.lines.order_by("id").values_list(
        "contract_id", "series_id", *columns, "settlement_price", "open_interest", "volatility"
    )
    series = defaultdict(list)
    for contract_id, key, lot, strike, expiry, type_, *rest in rows:
        series[contract_id].append(
            Series(str(key), trimmed(lot), strike and trimmed(strike), expiry, type_ or None, *rest)
        )
    contracts = tuple(contract_of(spec, series[spec["id"]]) for spec in adjustment.inputs["contracts"])
    return replace(request_of(adjustment.inputs), contracts=contracts)


def contract_of(head: ContractSpec, series: Iterable[Series]) -> Contract:
    return Contract(
        head["code"],
        head["kind"],
        tuple(series),
        Decimal(head["standard_lot"]),
        head["strike_decimals"],
        head["price_decimals"],
        head["exercise"],
        Decimal(head["weight"]) if "weight" in head else None,
        dividends_paid_in(head),
        head.get("remainder_class"),
        Decimal(head["tick"]) if "tick" in head else None,
        head.get("is_adjusted_class", False),
    )


def dividends_paid_in(head: DividendHistory) -> tuple[tuple[date, Fraction], ...] | None:
    paid = head.get("dividends_paid")
    return None if paid is None else tuple((date.fromisoformat(day), Fraction(amount)) for day, amount in paid.items())


def fingerprint_of(head: AdjustmentInputs, request: Request) -> str:
    digest = hashlib.sha256(json.dumps(head, sort_keys=True).encode())
    for contract in request.contracts:
        for name, column in zip(Series._fields, columns_of(contract.series, len(Series._fields)), strict=True):
            digest.update(f"\n{name}:{_as_text(column)}".encode())
    return digest.hexdigest()


def _as_text(column: Sequence[Any]) -> str:
    """Most columns repeat a few values, and those are written out once."""
    if column and isinstance(column[0], date | int | None):
        return ",".join(map({value: str(value) for value in set(column)}.__getitem__, column))
    return ",".join(map(str, column))
