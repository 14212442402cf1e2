"""The price checks on any trading day, for prices that are being imported or that cash will rest on."""

from collections.abc import Iterable, Mapping
from datetime import date
from decimal import Decimal

from contracts import models
from contracts.queries.chains import ChainTerms, terms_on
from contracts.queries.deliverables import deliverables_on
from contracts.services.prices import Quote

from ..calculation.price_checks.evidence import Evidence
from ..calculation.price_checks.findings import Finding, Outcome
from ..calculation.price_checks.run import check_prices
from ..calculation.request import Contract, Series
from ..inputs.event_payments import EventPayments, payments_of
from ..inputs.gathering import NoRulebook, bare_request
from ..models import MarketEvent
from .stored_evidence import PRICE, with_stored_evidence

# A desk need not keep the dividend calendar. Only on a cum day is the next dividend known for sure.
UNLISTED_DIVIDENDS = Decimal("0.06")


def failures_on(
    listing: models.Listing,
    day: date,
    quotes: Mapping[models.Contract, Mapping[int, Quote]],
    close: Decimal | None,
    terms: Mapping[models.Contract, ChainTerms] | None = None,
) -> list[Finding]:
    """The checks that these quotes, by contract and series id, would fail beside this close of the share.

    `terms` are the contracts' on that day, if the caller has read them already.
    """
    terms = terms or {contract: terms_on(contract.pk, day) for contract in quotes}
    payments = _next_payments(listing, day)
    evidence = Evidence(
        list(_contracts(quotes, terms, day)),
        listing.currency,
        close,
        PRICE.fraction(payments.ordinary) if payments else Decimal(0),
        unlisted_dividends=Decimal(0) if payments else UNLISTED_DIVIDENDS,
        adjusted_series={str(key) for own in terms.values() for key in own.adjusted},
    )
    evidence = with_stored_evidence(evidence, listing, day, [contract.pk for contract in quotes], payments)
    return [finding for finding in check_prices(evidence) if finding.outcome is Outcome.FAILED]


def _next_payments(listing: models.Listing, day: date) -> EventPayments | None:
    coming = MarketEvent.objects.filter(
        event__company=listing.company_id, market=listing.market_id, settlement_day=day, event__withdrawal=""
    )
    market_event = coming.exclude(event__ex_date=None).first()
    try:
        return payments_of(market_event, bare_request(market_event, listing)) if market_event else None
    except NoRulebook:
        return None


def _contracts(
    quotes: Mapping[models.Contract, Mapping[int, Quote]], terms: Mapping[models.Contract, ChainTerms], day: date
) -> Iterable[Contract]:
    delivered = deliverables_on(quotes, day)
    for contract, own in quotes.items():
        # A series that moves to a new code is withdrawn on its ex date, and that day's price is still its own.
        keys, expiries, types, strikes, lots, versions, _, lepos, *_ = terms[contract]
        rows = zip(keys, lots, strikes, expiries, types, versions, lepos, map(own.get, keys), strict=True)
        series = tuple(
            Series(str(key), lot, strike, expiry, type_ or None, version, lepo, False, quote[0], quote[1])
            for key, lot, strike, expiry, type_, version, lepo, quote in rows
            if quote is not None
        )
        # Any weight marks a basket, whose series are not priced on the share alone.
        weight = Decimal(1) if delivered[contract.pk].is_basket else None
        decimals = contract.strike_decimals, contract.price_decimals
        yield Contract(
            contract.code, contract.kind, series, contract.standard_lot, *decimals, contract.exercise, weight
        )
