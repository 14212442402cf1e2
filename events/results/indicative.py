"""What an event would do at the latest known share price."""

from dataclasses import dataclass, replace

from contracts.models import ClosingPrice
from contracts.reference.notation import trimmed
from contracts.services.prices import close_before

from ..calculation.engine import Result, calculate
from ..calculation.errors import InvalidInput
from ..calculation.request import Request
from ..models import MarketEvent


@dataclass(frozen=True)
class Indication:
    close: ClosingPrice | None
    result: Result | None = None
    problem: str = ""


def indicate(market_event: MarketEvent, request: Request, *, priced: bool = False) -> Indication:
    """Calculate at the latest close. With `priced`, a close is required even if the terms alone need none."""
    close = None
    if priced or request.needs_cum_price:
        close = close_before(market_event.listing(), market_event.ex_date)
        if close is None:
            return Indication(None, problem="No closing price is known yet.")
    try:
        at_that_close = replace(request, cum_price=trimmed(close.price, 2) if close else None)
        return Indication(close, calculate(at_that_close, check_prices=False))
    except InvalidInput as error:
        return Indication(close, problem=in_words(error))


FIELD_NAMES = {
    "cum_price": "The share price",
    "fx": "The exchange rate",
    "dividends": "The expected dividends",
    "rate": "The interest rate",
    "volatility": "A series' volatility",
    "expiry": "A series' expiry",
}


def in_words(error: InvalidInput) -> str:
    return f"{FIELD_NAMES.get(error.field.rpartition('.')[2], 'The terms')}: {error.reason}"


def close_for_indication(market_event: MarketEvent, request: Request) -> ClosingPrice | None:
    return close_before(market_event.listing(), market_event.ex_date) if request.needs_cum_price else None
