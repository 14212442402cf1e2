"""Which of the ex date's prices can issue margin by themselves."""

from contracts.models import Contract
from contracts.services.prices import close_on, quotes_on
from events.calculation.price_checks.findings import Finding, Topic
from events.checks.any_day import failures_on
from events.inputs.key_dates import first_trading_day
from events.inputs.remainder_classes import moved_series

from .figures import NoticeFigures


def doubts_about_ex_prices(figures: NoticeFigures) -> list[Finding]:
    """The failed checks on the ex date that name a future with a reference price."""
    market_event = figures.notice.market_event
    listing, day = market_event.listing(), first_trading_day(market_event)
    contracts = Contract.objects.filter(pk__in=figures.contract_ids.values())
    close = close_on(listing, day)
    quotes = {contract: quotes_on(contract, day) for contract in contracts}
    # A series that has moved is checked under its old code, which has the prices of the day before.
    moved = moved_series(market_event).filter(remainder_of__withdrawn_on=market_event.ex_date)
    for new in Contract.objects.filter(pk__in=moved.values("contract")):
        origins = dict(moved.filter(contract=new).values_list("pk", "remainder_of__pk"))
        own = {origins[key]: quote for key, quote in quotes_on(new, day).items() if key in origins}
        if new.remainder_of in quotes:
            quotes[new.remainder_of] = {**quotes[new.remainder_of], **own}
    return [
        finding
        for finding in failures_on(listing, day, quotes, close.price if close else None)
        if finding.topic in (Topic.CUM_PRICE, Topic.SETTLEMENT_PRICES)
        and any(map(figures.takes_ex_price, series_named(finding)))
    ]


def series_named(finding: Finding) -> set[int]:
    return {int(outlier.series.id) for outlier in finding.outliers}
