"""What the database knows that a day's prices can be held against."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace
from datetime import date, timedelta
from decimal import Decimal
from fractions import Fraction

from django.db.models import Max

from contracts.models import Listing, SeriesTerms, Settlement
from contracts.models.markets import PriceName
from contracts.queries.calendars import ONE_DAY
from contracts.queries.chains import of_contracts, settlements_on
from contracts.reference.notation import trimmed

from ..calculation.price_checks.customs import VWAP_GAP, Customs, customs_of
from ..calculation.price_checks.evidence import DayBefore, Evidence
from ..calculation.ratio import basis_of, paid_out
from ..calculation.request import Contract, Request
from ..calculation.rounding import Rounding
from ..calculation.terms import Role
from ..inputs.dividend_ledger import ordinary_dividend
from ..inputs.event_payments import EventPayments
from ..inputs.snapshot import request_of
from ..models import Adjustment, MarketEvent
from .day_records import RECENT, DayRecords, GoneEx

PRICE = Rounding(6)


def with_stored_evidence(
    evidence: Evidence, listing: Listing, records: DayRecords, payments: EventPayments | None
) -> Evidence:
    """`payments` are those of the event that goes ex on the next day, if one does."""
    day, contract_ids = records.day, [contract.pk for contract in records.contracts[listing]]
    later = [
        (ex_date, PRICE.fraction(amount))
        for ex_date, amount in records.later_dividends(listing)
        if not (payments and payments.covers(ex_date, amount))
    ]
    closes, events = records.recent_closes(listing), records.recent_events(listing)
    return replace(
        evidence,
        day=day,
        customs=_customs(listing, day),
        later_dividends=later,
        last_close=_last_close(closes, events, day, has_own_price=evidence.share_price is not None),
        day_before=_day_before(closes, events, day, contract_ids),
        positions=records.positions(listing) or None,
        adjusted_series=_adjusted_series(evidence, day, contract_ids),
    )


def _customs(listing: Listing, day: date) -> Customs:
    """The listing says which share price is taken, whatever is usual under the market's rules."""
    gap = VWAP_GAP if listing.price_name == PriceName.VWAP else Decimal(0)
    return customs_of(listing.market.rulebook_on(day + timedelta(days=1)))._replace(gap_to_close=gap)


def _adjusted_series(evidence: Evidence, day: date, contract_ids: Collection[int]) -> Collection[str]:
    if evidence.adjusted_series is not None:
        return evidence.adjusted_series
    contracts: Sequence[Contract] = evidence.contracts
    if not any({series.lot_size for series in contract.series} - {contract.standard_lot} for contract in contracts):
        return ()
    adjusted = SeriesTerms.objects.filter(of_contracts(contract_ids), series__expiry__gte=day, adjusted=True)
    return set(map(str, adjusted.values_list("series_id", flat=True)))


def net_of_event(price: Decimal, request: Request, ratio: Decimal) -> Decimal:
    """What a cum price becomes on the ex date, if the market does not move."""
    net = Fraction(price) - ordinary_dividend(request)
    if request.method.has_ratio:
        return PRICE.fraction(net * Fraction(ratio))
    return PRICE.fraction((net - paid_out(request, Role.PAYOUT)) / basis_of(request).shares_per_old)


def _last_close(
    closes: Mapping[date, Decimal], events: Sequence[GoneEx], day: date, *, has_own_price: bool
) -> Decimal | None:
    last = max(closes.keys() - {day} if has_own_price else closes, default=None)
    if last is None:
        return None
    price = closes[last]
    for market_event in (market_event for ex_date, market_event in events if ex_date > last):
        if (applied := _applied_by_ratio(market_event)) is None:
            return None
        price = net_of_event(price, request_of(applied.inputs), applied.ratio)
    return price if price > 0 else None


def _applied_by_ratio(market_event: MarketEvent) -> Adjustment | None:
    applied = market_event.applied
    return applied if applied and applied.has_ratio else None


def _day_before(
    closes: Mapping[date, Decimal], events: Sequence[GoneEx], day: date, contract_ids: Collection[int]
) -> DayBefore | None:
    """Across an adjustment by ratio, its figures are adjusted too. Across any other event there is no comparison."""
    earlier = day - ONE_DAY
    keys, prices, interests = settlements_on(contract_ids, earlier)
    if not keys:
        recent = Settlement.objects.filter(of_contracts(contract_ids), day__gte=day - RECENT, day__lt=day)
        if (earlier := recent.aggregate(last=Max("day"))["last"]) is None:
            return None
        keys, prices, interests = settlements_on(contract_ids, earlier)
    ids, close = list(map(str, keys)), closes.get(earlier)
    before = DayBefore(
        earlier,
        close and trimmed(close, 2),
        dict(zip(ids, prices, strict=True)),
        dict(zip(ids, interests, strict=True)),
    )
    for market_event in (market_event for ex_date, market_event in events if ex_date > earlier):
        if (applied := _applied_by_ratio(market_event)) is None:
            return None
        request, ratio = request_of(applied.inputs), applied.ratio
        before = DayBefore(
            earlier,
            before.close and net_of_event(before.close, request, ratio),
            {key: price and PRICE(price * ratio) for key, price in before.prices.items()},
            {} if request.multiply_positions else before.open_interest,
            before.unadjusted_prices or (before.prices if ratio != 1 else None),
        )
    return before
