"""Warnings about an offer, a delisting or a liquidation, whose figures no ratio holds against the market."""

from collections.abc import Iterator
from fractions import Fraction

from contracts.models import Listing, Series
from contracts.reference.notation import long_date, trimmed
from contracts.services.prices import close_before, close_on
from events.calculation.closing_out import share_value
from events.calculation.dividends import dividend_period
from events.calculation.errors import InvalidInput
from events.calculation.methods import bidder_of, ending_of
from events.calculation.ratio import work_out_ratio
from events.calculation.request import DIVIDEND_FUTURE
from events.calculation.rounding import expansion
from events.calculation.terms import Method, ShareExchange, Valued
from events.inputs.dividend_ledger import dividends_paid
from events.inputs.gathering import affected_terms
from events.inputs.volatilities import volatilities_of
from events.models.related_companies import company_with

from ..document.brief import Brief
from .codes import ReviewCode, ReviewWarning

USUAL_OFFER = (Fraction(3, 4), 2)  # times the last close


def about_an_offer(brief: Brief) -> Iterator[ReviewWarning]:
    yield from _about_the_price(brief)
    yield from _about_the_bidders_close(brief)
    market_event, ending = brief.market_event, ending_of(brief.request.terms)
    rate_day = market_event.rate_source.fx_date
    if ending and brief.adjustment and rate_day not in (None, market_event.cum_day, market_event.settlement_day):
        yield ReviewCode.OLD_EXCHANGE_RATE, f"The exchange rate is that of {rate_day}, not of the last trading day."
    if not isinstance(ending, Valued):
        return
    days = max((volatility.days for volatility in volatilities_of(market_event).values()), default=0)
    due = brief.rules.volatility_days
    if 0 < days < due:
        yield ReviewCode.FEW_DAYS, f"The volatilities rest on {days} of {due} days. The others lack prices or a close."
    if ending.valuation_date not in (None, market_event.settlement_day):
        yield ReviewCode.VALUATION_DATE, "The valuation date is not the last trading day."
    yield from _about_the_dividends(brief, ending)


def _source_of(offer: ShareExchange, brief: Brief) -> Listing | None:
    company = company_with(offer.isin) if offer.isin else None
    return company.listings.filter(market=brief.market).first() if company else None


def _offered(brief: Brief) -> Fraction | None:
    """What a holder gets for a share, as far as that is known."""
    try:
        if brief.request.method.ends_contracts:
            return share_value(brief.request)
        offer = bidder_of(brief.request.terms)
        source = _source_of(offer, brief) if offer else None
        close = close_before(source, brief.market_event.ex_date) if source else None
        return Fraction(close.price) / work_out_ratio(brief.request).unrounded if close else None
    except InvalidInput:  # a price or an exchange rate is still to come
        return None


def _about_the_price(brief: Brief) -> Iterator[ReviewWarning]:
    value = _offered(brief)
    if value and (close := close_before(brief.listing, brief.market_event.ex_date)):
        least = 0 if brief.request.method is Method.INTRINSIC else USUAL_OFFER[0]
        if not least <= value / Fraction(close.price) <= USUAL_OFFER[1]:
            closed = f"closed at {trimmed(close.price, 2):f} on {long_date(close.day)}"
            yield (
                ReviewCode.UNUSUAL_OFFER,
                f"The terms make a share worth {expansion(value, 4, 2)}, but it {closed}. "
                "Check the figures and their unit.",
            )


def _about_the_bidders_close(brief: Brief) -> Iterator[ReviewWarning]:
    day = brief.market_event.terms_source.prices_day
    for offer in brief.request.terms:
        if not (
            day and isinstance(offer, ShareExchange) and offer.bidder_price and (source := _source_of(offer, brief))
        ):
            continue
        close = close_on(source, day) if source.currency == (offer.currency or brief.request.currency) else None
        if close and close.price != offer.bidder_price:
            on_record = f"its close of {long_date(day)} is on record as {trimmed(close.price, 2):f}"
            yield (
                ReviewCode.BIDDER_CLOSE,
                f"The terms price the bidder's share at {offer.bidder_price:f}, but {on_record}.",
            )


def _about_the_dividends(brief: Brief, ending: Valued) -> Iterator[ReviewWarning]:
    market_event, expected = brief.market_event, {dividend.ex_date for dividend in ending.dividends}
    listed = set(affected_terms(market_event).values_list("series__contract__kind", "series__expiry").distinct())
    last_day, announced = market_event.settlement_day, market_event.event.announced_on
    on_record = dividends_paid(brief.listing, [], max((expiry for _, expiry in listed), default=last_day)).keys()
    if unlisted := sorted(day for day in on_record - expected if day > announced):
        yield (
            ReviewCode.DIVIDEND_UNLISTED,
            f"The dividend of {long_date(unlisted[0])} is on record, but not among the expected ones.",
        )
    expiries = sorted(expiry for kind, expiry in listed if kind == DIVIDEND_FUTURE)
    if expiries and (passed := sorted(day for day in expected - on_record if day <= last_day)):
        yield (
            ReviewCode.DIVIDEND_PASSED,
            f"The dividend expected for {long_date(passed[0])} is not on record as paid, so "
            "no dividend future counts it.",
        )
    counted = {day for day in on_record if day <= last_day} | {day for day in expected if day > last_day}
    empty = [end for start, end in map(dividend_period, expiries) if not any(start <= day <= end for day in counted)]
    if empty:
        yield (
            ReviewCode.NO_DIVIDEND,
            "No dividend is paid or expected for the dividend futures of "
            f"{', '.join(map(long_date, empty))}, so they are worth 0.",
        )


def about_undoing(brief: Brief) -> Iterator[ReviewWarning]:
    """Series that were listed on the bidder's share or the basket, and would go back with their contract."""
    changed = brief.contracts if bidder_of(brief.request.terms) else brief.baskets
    since = Series.objects.filter(
        contract__in=[contract["id"] for contract in changed], listed_on__gte=brief.market_event.ex_date
    )
    if count := since.filter(withdrawn_on=None).count():
        yield (
            ReviewCode.LISTED_SINCE,
            f"Series listed since the ex date: {count}. They will deliver the old share "
            "too, unless they are withdrawn.",
        )
