"""What an announced event would do at some share price. It uses only what members have been told."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from decimal import Decimal
from typing import Any

from django.db.models import OuterRef, Subquery

from contracts.models import Contract, Member, Position, SeriesTerms, Settlement
from contracts.queries.deliverables import deliverables_on
from contracts.queries.positions import latest_positions, still_listed
from contracts.reference.notation import trimmed
from events.calculation import request as calculation
from events.calculation.engine import calculate
from events.calculation.methods import valued_on
from events.calculation.request import Request
from events.calculation.terms import Method
from events.inputs.contract_specs import dividend_history
from events.inputs.remainder_classes import may_be_split
from events.inputs.snapshot import dividends_paid_in, request_of
from events.results.correction_diff import Replacement
from events.results.lines import lines_of

from ..models import Notice
from ..models.embargo import Embargo
from .rows import rows_of
from .statement import Statement


def announced_request(notice: Notice, share_price: Decimal | None) -> Request:
    request = request_of(notice.current.content["request"])
    return replace(request, cum_price=share_price, terms=valued_on(request.terms, notice.market_event.settlement_day))


def as_listed(
    contract: Contract, series: Iterable[calculation.Series], company_id: int, embargo: Embargo | None = None
) -> calculation.Contract:
    """The contract as an event on this company would find it."""
    deliverable = deliverables_on([contract], (embargo or Embargo()).last_day(contract.pk))[contract.pk]
    weight = deliverable.weight_of(company_id) if deliverable.is_basket else None
    decimals = contract.strike_decimals, contract.price_decimals
    return calculation.Contract(
        contract.code,
        contract.kind,
        tuple(series),
        contract.standard_lot,
        *decimals,
        contract.exercise,
        weight,
        tick=contract.tick and trimmed(contract.tick),
        is_adjusted_class=contract.remainder_of_id is not None,
    )


def held_contracts(
    held: Sequence[Position], company_id: int, volatilities: Mapping[str, Any] | None = None
) -> tuple[calculation.Contract, ...]:
    """The held series with their newest published terms and their latest settlement prices."""
    prices = Settlement.objects.filter(series=OuterRef("series"), day__gte=OuterRef("valid_from"), price__isnull=False)
    embargo = Embargo()
    terms = embargo.on(SeriesTerms.objects.filter(series__in={position.series_id for position in held}))
    terms = terms.select_related("series__contract").in_chain_order()
    found: dict[Contract, list[calculation.Series]] = {}
    for row in embargo.as_published(terms.annotate(price=Subquery(prices.order_by("-day").values("price")[:1]))):
        series, price = row.series, row.price  # type: ignore[attr-defined]
        traits = (series.expiry, series.type or None, row.version, series.lepo, series.flex, price)
        volatility = (volatilities or {}).get(str(series.pk))
        found.setdefault(series.contract, []).append(
            calculation.Series(
                str(series.pk),
                row.shown_lot,
                row.shown_strike,
                *traits,
                volatility=volatility and Decimal(volatility[0]),
            )
        )
    return tuple(as_listed(contract, series, company_id, embargo) for contract, series in found.items())


def estimate_for(notice: Notice, member: Member, share_price: Decimal | None) -> Statement:
    """Raises `InvalidInput` if the terms admit no ratio at this price."""
    market_event = notice.market_event
    latest = latest_positions(
        member.pk, alive_on=notice.ex_date or market_event.ex_date, pk__in=market_event.contracts()
    )
    held = list(still_listed(latest, market_event.settlement_day))
    request = announced_request(notice, share_price)
    volatilities = notice.current.announced["volatilities"]
    contracts = held_contracts(held, market_event.company_key, volatilities)
    if request.method is Method.FAIR_VALUE:
        contracts = tuple(map(_without_later_series, contracts))
    contracts = tuple(_with_dividends_paid(contract, notice, request) for contract in contracts)
    contracts = _with_remainder_classes(contracts, notice)
    result = calculate(replace(request, contracts=contracts), check_prices=False)
    lines = {line.series_id: Replacement(None, line) for line in lines_of(result)}
    close_outs = {key: change.now.close_out for key, change in lines.items() if change.now.close_out is not None}
    rows = [row._replace(difference=None) for row in rows_of(held, lines, {}, close_outs, {})]
    left_out = len({position.series_id for position in held} - lines.keys())
    day = max((position.day for position in held), default=None)
    ratio = result.ratio if request.method.has_ratio else None
    return Statement(
        notice,
        member,
        request.currency,
        ratio,
        day,
        rows,
        True,
        share_price,
        request.rulebook.equalisation,
        left_out=left_out,
    )


def _with_remainder_classes(
    contracts: Iterable[calculation.Contract], notice: Notice
) -> tuple[calculation.Contract, ...]:
    told = notice.current.announced["successors"]
    codes = {own.code: told[own.code][0] if own.code in told else "" for own in may_be_split(notice.market_event)}
    return tuple(replace(contract, remainder_class=codes.get(contract.code)) for contract in contracts)


def _with_dividends_paid(contract: calculation.Contract, notice: Notice, request: Request) -> calculation.Contract:
    if contract.kind != calculation.DIVIDEND_FUTURE or not request.method.ends_contracts:
        return contract
    market_event = notice.market_event
    history = dividend_history(market_event, market_event.contracts().get(code=contract.code), request, {})
    return replace(contract, dividends_paid=dividends_paid_in(history))


def _without_later_series(contract: calculation.Contract) -> calculation.Contract:
    """Leave out the option series that were listed after the notice, as they have no published volatility."""
    if contract.kind != calculation.OPTION or contract.weight is not None:
        return contract
    return replace(contract, series=tuple(series for series in contract.series if series.volatility is not None))
