"""What an adjustment is still waiting for, in words that say what to do."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from datetime import timedelta

from contracts.models import Company
from contracts.queries.calendars import exchange_calendar
from contracts.reference.notation import long_date

from ..calculation.currency import Converter
from ..calculation.engine import why_not_stored
from ..calculation.errors import InvalidInput
from ..calculation.methods import converted_from
from ..calculation.ratio import work_out_ratio
from ..calculation.request import OPTION, Request
from ..calculation.terms import Method, Part
from ..calculation.terms_format import closing_prices
from ..inputs.gathering import Inputs, gather
from ..inputs.intervening_events import intervening_events
from ..inputs.key_dates import schedule_for, stored_schedule
from ..inputs.volatilities import window
from ..models import MarketEvent
from ..models.related_companies import delivered_companies
from .missed_series import missed_before
from .validation import problem_on_market
from .waits import Wait, WaitCode


def calendar_problem(market_event: MarketEvent) -> Wait | None:
    """Whether the calendar or the price source now gives other days than when the event was entered."""
    if market_event.is_postponed:
        return None
    listing, ex_date = market_event.listing(), market_event.ex_date
    stored, current = stored_schedule(market_event), schedule_for(listing, ex_date)
    sources = market_event.event.company.listings.values_list("exchange", flat=True)
    if not any(exchange_calendar(source).is_open(ex_date) for source in sources):
        name = exchange_calendar(listing.exchange).name
        return Wait(WaitCode.CLOSED_EX_DATE, f"{name} is now closed on {long_date(ex_date)}. Give a new ex date.")
    for name, was, now in zip(("cum day", "settlement day"), stored[1:], current[1:], strict=False):
        if was != now:
            change = f"from {long_date(was)} to {long_date(now)}"
            return Wait(
                WaitCode.DATES, f"The calendar now moves the {name} {change}. Confirm it, or change the ex date."
            )
    if abs(stored.opens_at - current.opens_at) > timedelta(hours=12):
        return Wait(
            WaitCode.DATES,
            f"The calendar now changes the day on which {market_event.market} opens after the cum "
            "close. Confirm it, or change the ex date.",
        )
    return None


def nothing_left(market_event: MarketEvent) -> Wait | None:
    """Whether another event has ended the contracts, or handed them to a bidder."""
    if market_event.contracts().filter(retired_on=None).exists():
        return None
    return Wait(
        WaitCode.NOTHING_LEFT,
        f"No contract on {market_event.event.company} is left on {market_event.market}. Withdraw the event.",
    )


def no_longer_possible(market_event: MarketEvent) -> Wait | None:
    """A wait if the terms of an announced event were changed into ones that this market cannot carry out."""
    if not (reason := market_event.why_outside):
        return None
    advice = "Members have been told other terms. Put those back, or withdraw the event and enter it again."
    return Wait(WaitCode.TERMS, f"{market_event.market}: {reason} {advice}")


def stale_terms(market_event: MarketEvent) -> Iterator[Wait]:
    for other in intervening_events(market_event):
        yield Wait(
            WaitCode.STALE_TERMS,
            f"The event on {other.event} comes after these terms were stated. Restate prices, shares and dividends "
            "if it changes them, and give its ex date as the day up to which the terms allow for other events.",
        )


def missing_inputs(inputs: Inputs) -> list[Wait]:
    return [
        *_missing_prices(inputs),
        *_missing_terms(inputs),
        *missing_volatilities(inputs),
        *_out_of_order(inputs.market_event),
        *missed_before(inputs),
    ]


def _missing_prices(inputs: Inputs) -> Iterator[Wait]:
    market_event, request = inputs.market_event, inputs.request
    if inputs.needs_cum_price and request.cum_price is None:
        source, day = inputs.listing.source_name, long_date(market_event.cum_day)
        yield Wait(WaitCode.CUM_PRICE, f"The cum price is missing: {source} of {day}.")
    for code, keys in unpriced_series(inputs).items():
        day = long_date(market_event.settlement_day)
        yield Wait(
            WaitCode.SETTLEMENT_PRICES, f"Settlement prices of {day} are missing for {len(keys)} series of {code}."
        )


def unpriced_series(inputs: Inputs) -> dict[str, list[int]]:
    """By contract, the series that may be held and whose payment or reference price lacks its price."""
    request, ends = inputs.request, inputs.request.method.ends_contracts
    has_reference_prices = request.method.changes_terms or request.method is Method.DELIVERABLE
    if not ends and (not has_reference_prices or _ratio_is_one(inputs)):
        return {}
    unpriced = {
        contract.code: [
            int(series.id)
            for series in contract.series
            if series.settlement_price is None
            and series.open_interest != 0
            and int(series.id) not in inputs.rework.revived  # it was not trading, so it can have no price
        ]
        for contract in request.contracts
        if contract.weight is None and (contract.kind != OPTION or (request.rulebook.equalisation and not ends))
    }
    return {code: keys for code, keys in unpriced.items() if keys}


def _ratio_is_one(inputs: Inputs) -> bool:
    try:
        return inputs.request.method.has_ratio and work_out_ratio(replace(inputs.request, contracts=())).ratio == 1
    except InvalidInput:
        return False


def missing_volatilities(inputs: Inputs) -> Iterator[Wait]:
    request = inputs.request
    options = (contract for contract in request.contracts if contract.kind == OPTION and contract.weight is None)
    count = sum(series.volatility is None for contract in options for series in contract.series)
    if count and request.method is Method.FAIR_VALUE:
        first, *_, last = map(long_date, window(inputs.market_event, request))
        yield Wait(
            WaitCode.VOLATILITIES,
            f"The volatility is missing for {count} series. Import the share's closes and "
            "the options' settlement prices "
            f"of {first} to {last}, or set the volatilities by hand.",
        )


def unpublishable_volatilities(market_event: MarketEvent) -> list[Wait]:
    """The missing volatilities. A first notice prints them, so it must wait for them too."""
    if market_event.method is not Method.FAIR_VALUE:
        return []
    inputs = gather(market_event)
    missing = list(missing_volatilities(inputs))
    # Dividends in another currency cannot go into the model without their rate.
    return missing and (list(missing_rate(inputs.request)) + missing)


def missing_rate(request: Request) -> Iterator[Wait]:
    try:
        for part in request.terms:
            for currency in (converted_from(part), *(dividend.currency for dividend in getattr(part, "dividends", ()))):
                Converter(request.currency, request.fx).steps(currency)
    except InvalidInput as error:
        yield Wait(WaitCode.TERMS, f"The exchange rate is missing: {error.reason}")


def _missing_terms(inputs: Inputs) -> Iterator[Wait]:
    market_event, request = inputs.market_event, inputs.request
    if not request.contracts:
        yield Wait(
            WaitCode.SERIES,
            f"{market_event.market} has no series that is listed before the ex date and expires on or after it.",
        )
    if market_event.terms_source.prices_day != market_event.cum_day:
        for figure, _ in closing_prices(request.terms):
            day = long_date(market_event.cum_day)
            yield Wait(WaitCode.TERMS, f"{figure.label} on {day} is missing. Enter it, with that day, in the event.")
    new_isin = market_event.event.new_isin
    if other := new_isin and Company.objects.filter(isin=new_isin).exclude(pk=market_event.company_key).first():
        yield Wait(WaitCode.TERMS, f"The new ISIN now belongs to {other}.")
    if why_not_stored(request):
        yield from filter(None, [no_longer_possible(market_event)])
    elif problem := problem_on_market(request.terms, inputs.listing, request.rulebook):
        yield Wait(WaitCode.TERMS, problem)
    yield from missing_rate(request)
    yield from stale_terms(market_event)


def _out_of_order(market_event: MarketEvent) -> Iterator[Wait]:
    for other in market_event.earlier_open():
        yield Wait(
            WaitCode.EARLIER_EVENT,
            f"The event of {long_date(other.announced_ex_date or other.ex_date)} must be approved first.",
        )
    for other in market_event.siblings().filter(ex_date=market_event.ex_date, state=MarketEvent.State.APPLIED):
        yield Wait(
            WaitCode.EARLIER_EVENT,
            f"The cancellation of the other event of {long_date(other.ex_date)} must be approved first.",
        )
    for other in market_event.cousins().filter(state=MarketEvent.State.OPEN, event__ex_date__lt=market_event.ex_date):
        yield Wait(WaitCode.EARLIER_EVENT, f"The event on {other.event} must be approved first.")
    yield from built_upon(market_event, market_event.parts)


def built_upon(market_event: MarketEvent, parts: Sequence[Part]) -> Iterator[Wait]:
    """A wait for each later, applied event on a share that these terms deliver. Such events cannot be recalculated."""
    later = market_event.cousins().filter(state=MarketEvent.State.APPLIED, ex_date__gt=market_event.ex_date)
    for other in later.filter(event__company__in=delivered_companies(parts)):
        yield later_event_first(other)


def later_event_first(later: MarketEvent) -> Wait:
    return Wait(
        WaitCode.LATER_EVENT,
        f"The later event on {later.event} depends on this one, and cannot be recalculated with it. "
        "Withdraw that event first, and enter it again afterwards.",
    )
