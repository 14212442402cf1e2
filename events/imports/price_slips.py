"""A file's prices and open interest, held against each other and against what is stored."""

from collections import ChainMap, defaultdict
from collections.abc import Collection, Mapping
from datetime import date
from decimal import Decimal

from contracts.models import Contract, Listing, Settlement
from contracts.models.prices import close_subject, settlement_subject
from contracts.services.prices import Quote, quotes_on
from contracts.services.remarks import what_rests_on

from ..calculation.price_checks.findings import Finding, Topic
from ..checks.any_day import failures_on
from ..checks.day_records import DayRecords
from ..checks.price_tolerance import ratios_of, unconfirmed_move, unusual_move
from ..models import MarketEvent
from .chain import Chain
from .directory import Directory
from .job import Job

_COLUMNS = {
    Topic.CUM_PRICE: "settlement_price",
    Topic.SETTLEMENT_PRICES: "settlement_price",
    Topic.OPEN_INTEREST: "open_interest",
}


def _tell(job: Job, row: int, column: str, message: str, *, must_confirm: bool) -> None:
    if must_confirm and job.is_file:
        job.doubt_file(job.table.problem(row, column, message))
    else:
        job.remarks.append(message)


def remark_on_dependants(job: Job, company_ids: Collection[int], subjects: Collection[str]) -> bool:
    """Say which published notices rest on the inputs that the file changes, and return whether any does."""
    sentences = what_rests_on(company_ids, subjects) if subjects else []
    job.remarks += [sentence for sentence in sentences if sentence not in job.remarks]
    return bool(sentences)


def doubt_settlements(
    job: Job,
    stored: Mapping[Chain, Mapping[int, Quote]],
    given: Mapping[Chain, Mapping[int, Quote]],
    rows: Mapping[Chain, dict[int, int]],
    directory: Directory,
) -> None:
    """`rows` has, by series id, the number of each row that brings a new figure."""
    by_share: dict[tuple[Listing, date], list[Chain]] = defaultdict(list)
    contracts: dict[date, dict[Listing, list[Contract]]] = defaultdict(lambda: defaultdict(list))
    for chain in filter(rows.__getitem__, given):
        listing = directory.listing(chain.contract)
        by_share[listing, chain.day].append(chain)
        contracts[chain.day][listing].append(chain.contract)
    records = {day: DayRecords(own, day) for day, own in contracts.items()}
    has_dependants = _remark_on_chains(job, [chain for chains in by_share.values() for chain in chains])
    for (listing, day), chains in job.in_turn("Compared", by_share.items()):
        was_priced = any(stored[chain] for chain in chains)
        # Mending an input of a published notice needs no confirmation: its correction is reviewed anyway.
        is_mending = was_priced and has_dependants and _remark_on_chains(job, chains)
        quotes = {chain.contract: {**stored[chain], **given[chain]} for chain in chains}
        numbers = ChainMap(*(rows[chain] for chain in chains))
        terms = {chain.contract: chain.listed for chain in chains}
        close = records[day].recent_closes(listing).get(day)
        for finding in failures_on(listing, day, quotes, close, terms, records[day]):
            if (column := _COLUMNS.get(finding.topic)) and job.table.has(column):
                _tell_of_settlements(job, finding, column, numbers, was_priced, is_mending)


def _remark_on_chains(job: Job, chains: Collection[Chain]) -> bool:
    subjects = [settlement_subject(chain.contract.pk, chain.day) for chain in chains]
    return remark_on_dependants(job, {chain.contract.company_id for chain in chains}, subjects)


def _tell_of_settlements(
    job: Job, finding: Finding, column: str, numbers: Mapping[int, int], was_priced: bool, is_mending: bool
) -> None:
    own = [numbers[key] for outlier in finding.outliers if (key := int(outlier.series.id)) in numbers]
    if own:
        _tell(job, own[0], column, finding.message, must_confirm=not is_mending)
    elif finding.topic is Topic.CUM_PRICE:
        _tell(job, min(numbers.values()), column, finding.message, must_confirm=not was_priced)


def doubt_closes(
    job: Job,
    source: Listing,
    stored: Mapping[date, Decimal],
    rows: Mapping[date, tuple[Decimal, int]],
    column: str = "close",
) -> None:
    """The newest close and each cum price are held against that day's derivatives, on each market that takes them."""
    news = {day for day, (price, _) in rows.items() if stored.get(day) != price}
    if not news:
        return
    subjects = [
        close_subject(source.company_id, source.exchange, source.price_name, day) for day in news if day in stored
    ]
    remark_on_dependants(job, [source.company_id], subjects)
    cum_days = MarketEvent.objects.filter(event__company=source.company_id).values_list("cum_day", flat=True)
    days = {max(news), *news.intersection(cum_days)}
    priced = Settlement.objects.filter(series__contract__company=source.company_id, day__in=days)
    by_market: dict[tuple[int, date], list[int]] = defaultdict(list)
    for market_id, day, key in priced.values_list("series__contract__market", "day", "series__contract").distinct():
        by_market[market_id, day].append(key)
    history = {**stored, **{day: price for day, (price, _) in rows.items()}}
    for day in sorted(days - {day for _, day in by_market}):
        _remark_on_move(job, source, history, day)
    told = set()
    for (market_id, day), keys in sorted(by_market.items()):
        listing = Listing.objects.filter(**source.source, market=market_id).first()
        if listing is None or day in told:
            continue
        quotes = {contract: quotes_on(contract, day) for contract in Contract.objects.filter(pk__in=keys)}
        price, number = rows[day]
        for finding in failures_on(listing, day, quotes, price):
            if finding.topic is Topic.CUM_PRICE:
                told.add(day)
                _tell(job, number, column, f"{source.company}: {finding.message}", must_confirm=day not in stored)


def _remark_on_move(job: Job, source: Listing, history: Mapping[date, Decimal], day: date) -> None:
    """Real shares move this far too often for a doubt. A move that is one already gets no remark."""
    before = max((earlier for earlier in history if earlier < day), default=None)
    if before is None or abs(history[day] / history[before] - 1) <= (usual := unconfirmed_move(before, day)):
        return
    closes, events = ((before, history[before]), (day, history[day])), ratios_of(source)
    if not unusual_move(source, *closes, events) and (move := unusual_move(source, *closes, events, usual)):
        job.remarks.append(f"{source.company}: {move} No settlement price is in yet to confirm that move.")
