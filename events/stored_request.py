"""The head of a request, without its series, as an adjustment stores it."""

from dataclasses import asdict
from decimal import Decimal
from typing import Any

from .calculation.currency import read_exchange_rate
from .calculation.request import Request
from .calculation.result_format import written
from .calculation.rulebooks import Rulebook
from .calculation.terms_format import read_terms, write_terms


def write_head(request: Request) -> dict[str, Any]:
    fx = request.fx
    return {
        "rulebook": asdict(request.rulebook),
        "currency": request.currency,
        "cum_price": written(request.cum_price),
        "terms": write_terms(request.terms),
        "multiply_positions": request.multiply_positions,
        "fx": fx and {"base": fx.base, "quote": fx.quote, "rate": written(fx.rate)},
    }


def request_of(inputs: dict[str, Any]) -> Request:
    return Request(
        rulebook=Rulebook(**inputs["rulebook"]),
        currency=inputs["currency"],
        cum_price=inputs["cum_price"] and Decimal(inputs["cum_price"]),
        terms=read_terms(inputs["terms"]),
        multiply_positions=inputs["multiply_positions"],
        fx=inputs["fx"] and read_exchange_rate(inputs["fx"]),
    )
