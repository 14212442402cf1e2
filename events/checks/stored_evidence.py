"""What the database knows that a day's prices can be held against."""

from collections.abc import Collection, Sequence
from dataclasses import replace
from datetime import date, timedelta
from decimal import Decimal
from fractions import Fraction

from django.db.models import Max, QuerySet, Sum

from contracts.db.bulk import as_decimals, read_columns
from contracts.db.decimals import CONTRACT_PRICE_DECIMALS
from contracts.models import ClosingPrice, Listing, Position, SeriesTerms, Settlement
from contracts.models.markets import PriceName
from contracts.reference.notation import trimmed

from ..calculation.price_checks.customs import VWAP_GAP, Customs, customs_of
from ..calculation.price_checks.evidence import DayBefore, Evidence
from ..calculation.ratio import basis_of, paid_out
from ..calculation.request import Contract, Request
from ..calculation.rounding import Rounding
from ..calculation.terms import Role
from ..inputs.dividend_ledger import ordinary_dividend
from ..inputs.event_payments import EventPayments, calendar_of
from ..inputs.snapshot import request_of
from ..models import Adjustment, MarketEvent

# Prices that are older than this say too little about today's.
RECENT = timedelta(days=7)
PRICE = Rounding(6)


def with_stored_evidence(
    evidence: Evidence, listing: Listing, day: date, contract_ids: Collection[int], payments: EventPayments | None
) -> Evidence:
    """`payments` are those of the event that goes ex on the next day, if one does."""
    later = [
        (ex_date, PRICE.fraction(amount))
        for ex_date, amount in calendar_of(listing)
        if ex_date > day and not (payments and payments.covers(ex_date, amount))
    ]
    adjusted = SeriesTerms.objects.filter(series__contract__in=contract_ids, series__expiry__gte=day, adjusted=True)
    return replace(
        evidence,
        day=day,
        customs=_customs(listing, day),
        later_dividends=later,
        last_close=_last_close(listing, day, has_own_price=evidence.share_price is not None),
        day_before=_day_before(listing, day, contract_ids),
        positions=_positions(day, contract_ids),
        adjusted_series=set(map(str, adjusted.values_list("series_id", flat=True))) if _has_odd_lots(evidence) else (),
    )


def _customs(listing: Listing, day: date) -> Customs:
    """The listing says which share price is taken, whatever is usual under the market's rules."""
    gap = VWAP_GAP if listing.price_name == PriceName.VWAP else Decimal(0)
    return customs_of(listing.market.rulebook_on(day + timedelta(days=1)))._replace(gap_to_close=gap)


def _has_odd_lots(evidence: Evidence) -> bool:
    contracts: Sequence[Contract] = evidence.contracts
    return any({series.lot_size for series in contract.series} - {contract.standard_lot} for contract in contracts)


def events_between(listing: Listing, after: date, until: date) -> QuerySet[MarketEvent]:
    events = MarketEvent.objects.filter(event__company=listing.company_id, market=listing.market_id)
    return events.filter(
        event__ex_date__gt=after, event__ex_date__lte=until, event__withdrawal="", ruled_ordinary=False
    )


def net_of_event(price: Decimal, request: Request, ratio: Decimal) -> Decimal:
    """What a cum price becomes on the ex date, if the market does not move."""
    net = Fraction(price) - ordinary_dividend(request)
    if request.method.has_ratio:
        return PRICE.fraction(net * Fraction(ratio))
    return PRICE.fraction((net - paid_out(request, Role.PAYOUT)) / basis_of(request).shares_per_old)


def _last_close(listing: Listing, day: date, *, has_own_price: bool) -> Decimal | None:
    closes = ClosingPrice.objects.filter(**listing.source, day__range=(day - RECENT, day))
    close = (closes.exclude(day=day) if has_own_price else closes).order_by("day").last()
    if close is None:
        return None
    price = close.price
    for market_event in events_between(listing, close.day, day).order_by("ex_date"):
        if (applied := _applied_by_ratio(market_event)) is None:
            return None
        price = net_of_event(price, request_of(applied.inputs), applied.ratio)
    return price if price > 0 else None


def _applied_by_ratio(market_event: MarketEvent) -> Adjustment | None:
    applied = market_event.applied
    return applied if applied and applied.has_ratio else None


def _day_before(listing: Listing, day: date, contract_ids: Collection[int]) -> DayBefore | None:
    """Across an adjustment by ratio, its figures are adjusted too. Across any other event there is no comparison."""
    own = Settlement.objects.filter(series__contract__in=contract_ids)
    earlier = own.filter(day__gte=day - RECENT, day__lt=day).aggregate(last=Max("day"))["last"]
    if earlier is None:
        return None
    keys, stored, interests = read_columns(own.filter(day=earlier), "series_id", "price", "open_interest")
    ids, prices = list(map(str, keys)), as_decimals(stored, CONTRACT_PRICE_DECIMALS)
    close = ClosingPrice.objects.filter(**listing.source, day=earlier).values_list("price", flat=True).first()
    before = DayBefore(
        earlier,
        close and trimmed(close, 2),
        dict(zip(ids, prices, strict=True)),
        dict(zip(ids, interests, strict=True)),
    )
    for market_event in events_between(listing, earlier, day).order_by("ex_date"):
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


def _positions(day: date, contract_ids: Collection[int]) -> dict[str, int] | None:
    held = Position.objects.filter(series__contract__in=contract_ids, day=day).order_by()
    totals = held.values_list("series_id").annotate(Sum("long"), Sum("short"))
    return {str(key): max(long, short) for key, long, short in totals} or None
