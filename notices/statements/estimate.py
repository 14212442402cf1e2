"""What an announced event would do at some share price. It uses only what members have been told."""

from collections.abc import Sequence
from dataclasses import replace
from decimal import Decimal
from typing import Any

from django.db.models import OuterRef, Subquery

from contracts.holdings import latest_positions, still_listed
from contracts.models import Contract, Member, Position, SeriesTerms, Settlement
from events.calculation import request as calculation
from events.calculation.engine import calculate
from events.calculation.request import Request
from events.presentation import lines_of
from events.replacement import Replacement
from events.stored_request import request_of

from ..models import Notice
from .statement import Statement, rows_of


def announced_request(notice: Notice, share_price: Decimal | None) -> Request:
    return replace(request_of(notice.current.content["request"]), cum_price=share_price)


def held_contracts(held: Sequence[Position]) -> tuple[calculation.Contract, ...]:
    """The held series with their newest terms and their latest settlement prices."""
    prices = Settlement.objects.filter(series=OuterRef("series"), day__gte=OuterRef("valid_from"), price__isnull=False)
    terms = (
        SeriesTerms.objects.filter(series__in={one.series_id for one in held})
        .newest()
        .select_related("series__contract")
    )
    found: dict[Contract, list[calculation.Series]] = {}
    for one in terms.in_chain_order().annotate(price=Subquery(prices.order_by("-day").values("price")[:1])):
        series, price = one.series, one.price  # type: ignore[attr-defined]
        traits = (series.expiry, series.type or None, one.version, series.lepo, series.flex, price)
        found.setdefault(series.contract, []).append(
            calculation.Series(str(series.pk), one.shown_lot, one.shown_strike, *traits)
        )
    return tuple(
        calculation.Contract(
            one.code, one.kind, tuple(series), one.standard_lot, one.strike_decimals, one.price_decimals
        )
        for one, series in found.items()
    )


def estimate_for(notice: Notice, member: Member, share_price: Decimal | None) -> Statement:
    """Raises `InvalidInput` if the terms admit no ratio at this price."""
    market_event = notice.market_event
    where: dict[str, Any] = {"company": market_event.company_key, "market": market_event.market_id}
    latest = latest_positions(member.pk, alive_on=notice.ex_date or market_event.ex_date, **where)
    held = list(still_listed(latest, market_event.settlement_day))
    result = calculate(replace(announced_request(notice, share_price), contracts=held_contracts(held)))
    lines = {line.series_id: Replacement(None, line) for line in lines_of(result)}
    rows = [row._replace(difference=None) for row in rows_of(held, lines, {}, {}, {})]
    day = max((one.day for one in held), default=None)
    pays = bool(result.request.rulebook.equalisation)
    return Statement(notice, member, result.request.currency, result.ratio, day, rows, True, share_price, pays)
