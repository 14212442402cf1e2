"""The price checks on any trading day, for prices that are being imported or that cash will rest on."""

from collections.abc import Iterable, Mapping
from datetime import date
from decimal import Decimal
from itertools import compress, repeat

from contracts import models
from contracts.db.bulk import columns_of, records_of
from contracts.queries.chains import ChainTerms, terms_on
from contracts.queries.deliverables import Deliverable
from contracts.services.prices import Quote

from ..calculation.price_checks.evidence import Evidence
from ..calculation.price_checks.findings import Finding, Outcome
from ..calculation.price_checks.run import check_prices
from ..calculation.request import Contract, Series
from ..inputs.event_payments import EventPayments, payments_of
from ..inputs.gathering import NoRulebook, bare_request
from ..models import MarketEvent
from .day_records import DayRecords
from .stored_evidence import PRICE, with_stored_evidence

# A desk need not keep the dividend calendar. Only on a cum day is the next dividend known for sure.
UNLISTED_DIVIDENDS = Decimal("0.06")
_NO_QUOTE = Quote()


def failures_on(
    listing: models.Listing,
    day: date,
    quotes: Mapping[models.Contract, Mapping[int, Quote]],
    close: Decimal | None,
    terms: Mapping[models.Contract, ChainTerms] | None = None,
    records: DayRecords | None = None,
) -> list[Finding]:
    """The checks that these quotes, by contract and series id, would fail beside this close of the share.

    The caller may have read the contracts' `terms` on that day already, and have `records` that cover them.
    """
    terms = terms or {contract: terms_on(contract.pk, day) for contract in quotes}
    records = records or DayRecords({listing: quotes}, day)
    payments = _next_payments(listing, records.coming_event(listing))
    evidence = Evidence(
        list(_contracts(quotes, terms, records.deliverables)),
        listing.currency,
        close,
        PRICE.fraction(payments.ordinary) if payments else Decimal(0),
        unlisted_dividends=Decimal(0) if payments else UNLISTED_DIVIDENDS,
        adjusted_series={str(key) for own in terms.values() for key in own.adjusted},
    )
    evidence = with_stored_evidence(evidence, listing, records, payments)
    return [finding for finding in check_prices(evidence) if finding.outcome is Outcome.FAILED]


def _next_payments(listing: models.Listing, market_event: MarketEvent | None) -> EventPayments | None:
    try:
        return payments_of(market_event, bare_request(market_event, listing)) if market_event else None
    except NoRulebook:
        return None


def _series(terms: ChainTerms, quotes: Mapping[int, Quote]) -> tuple[Series, ...]:
    """Those that have a quote."""
    found = list(map(quotes.get, terms.keys, repeat(_NO_QUOTE)))
    types = [type_ or None for type_ in terms.types]
    named = map(str, terms.keys), terms.lots, terms.strikes, terms.expiries, types, terms.versions, terms.lepos
    every = records_of(Series, *named, repeat(False), *columns_of(found, len(Quote._fields)), repeat(None))
    return tuple(compress(every, map(quotes.__contains__, terms.keys)))


def _contracts(
    quotes: Mapping[models.Contract, Mapping[int, Quote]],
    terms: Mapping[models.Contract, ChainTerms],
    delivered: Mapping[int, Deliverable],
) -> Iterable[Contract]:
    for contract, own in quotes.items():
        # A series that moves to a new code is withdrawn on its ex date, and that day's price is still its own.
        series = _series(terms[contract], own)
        # Any weight marks a basket, whose series are not priced on the share alone.
        weight = Decimal(1) if delivered[contract.pk].is_basket else None
        decimals = contract.strike_decimals, contract.price_decimals
        yield Contract(
            contract.code, contract.kind, series, contract.standard_lot, *decimals, contract.exercise, weight
        )
