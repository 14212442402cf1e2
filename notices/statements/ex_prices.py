"""Which of the ex date's prices can issue margin by themselves."""

from contracts.models import Contract
from contracts.services.prices import close_on, quotes_on
from events.calculation.price_checks.findings import Finding, Topic
from events.checks.any_day import failures_on
from events.inputs.key_dates import first_trading_day

from .figures import NoticeFigures


def doubts_about_ex_prices(figures: NoticeFigures) -> list[Finding]:
    """The failed checks on the ex date that name a future with a reference price."""
    market_event = figures.notice.market_event
    listing, day = market_event.listing(), first_trading_day(market_event)
    contracts = Contract.objects.filter(pk__in=figures.contract_ids.values())
    close = close_on(listing, day)
    quotes = {contract: quotes_on(contract, day) for contract in contracts}
    return [
        finding
        for finding in failures_on(listing, day, quotes, close.price if close else None)
        if finding.topic in (Topic.CUM_PRICE, Topic.SETTLEMENT_PRICES)
        and any(map(figures.takes_ex_price, series_named(finding)))
    ]


def series_named(finding: Finding) -> set[int]:
    return {int(outlier.series.id) for outlier in finding.outliers}
