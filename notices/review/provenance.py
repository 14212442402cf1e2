"""A revision's inputs in words, each with the audit subjects that say who entered it."""

from collections import Counter
from collections.abc import Iterator

from django.utils.text import capfirst

from contracts.models import ClosingPrice
from contracts.models.prices import dividend_subject, settlement_subject
from contracts.queries.deliverables import companies_behind
from contracts.reference.notation import long_date, plain, trimmed
from contracts.reference.rulebook_names import rulebook_title
from events.calculation.dividends import dividend_period
from events.calculation.methods import ending_of
from events.calculation.request import DIVIDEND_FUTURE
from events.calculation.terms import Part, ShareExchange, Valued
from events.calculation.terms_format import closing_prices
from events.checks.exchange_rate import reference_rate
from events.checks.sources import verdicts_on
from events.inputs.gathering import announcement_close
from events.inputs.key_dates import calendar_changes
from events.inputs.volatilities import history_subjects, window
from events.models.related_companies import delivered_companies
from events.results.wording import dividends_phrase, method_name, percent, terms_phrase

from ..document.brief import Brief
from ..models.content import InputRow
from .subjects import series_subjects

TERMS = "Terms"  # the label by which stored revisions have them
_Row = tuple[str, str, list[str]]  # a label, a value and audit subjects


def input_rows(brief: Brief, close: ClosingPrice | None) -> list[InputRow]:
    """`close` is the cum price, or for a first notice the price of its indicative ratio."""
    rows = [*_prices(brief, close), *_event(brief), *_valuation(brief), *_other_shares(brief), *_reference_data(brief)]
    listed: list[InputRow] = [{"label": label, "value": value, "subjects": subjects} for label, value, subjects in rows]
    return [*_source(brief), *listed]


def _source(brief: Brief) -> Iterator[InputRow]:
    event = brief.market_event.event
    subjects = [event.subject]
    if event.source:
        yield {"label": "Source", "value": event.source, "subjects": subjects}
    if event.source_url:
        yield {"label": "Link to the source", "value": event.source_url, "subjects": subjects, "link": event.source_url}
    if digest := event.attachment_sha256:
        value = f"{event.attachment_name} (SHA-256 {digest[:12]})"
        yield {"label": "Attachment", "value": value, "subjects": subjects, "attachment": digest}
    # To dismiss a source takes a warning away, so it needs a second pair of eyes like any other input.
    for verdict in verdicts_on(event, brief.market_event):
        if verdict.is_dismissed and verdict.objection:
            value = f"{verdict.objection} Dismissed because: {verdict.item.reason}"
            yield {"label": "Dismissed source", "value": value, "subjects": [verdict.item.subject]}


def _prices(brief: Brief, close: ClosingPrice | None) -> Iterator[_Row]:
    market_event = brief.market_event
    if close:
        value = f"{close.currency} {trimmed(close.price, 2):f}, {brief.listing.source_name} of {long_date(close.day)}"
        yield "Cum price" if brief.adjustment else "Latest close", value, [close.subject]
    if brief.request.announcement_price and (earlier := announcement_close(market_event, brief.listing, brief.request)):
        value = f"{earlier.currency} {brief.request.announcement_price:f} on {long_date(earlier.day)}"
        yield "Close before the announcement", value, [earlier.subject]
    if brief.adjustment:
        day = market_event.settlement_day
        subjects = [settlement_subject(contract["id"], day) for contract in brief.contracts]
        yield "Settlement prices, open interest", long_date(day), subjects
    names_dividends = not (market_event.is_postponed or market_event.is_called_off or market_event.applied_id)
    contracts = brief.contracts if brief.adjustment else brief.futures if names_dividends else []
    if any(contract["kind"] == DIVIDEND_FUTURE for contract in contracts):
        start, end = dividend_period(market_event.ex_date)
        subjects = [
            dividend_subject(key, year)
            for key in sorted(set().union(*companies_behind(market_event.contracts()).values()))
            for year in sorted({start.year, end.year})
        ]
        yield "Ordinary dividends", f"Going ex since {long_date(start)}", subjects


def _event(brief: Brief) -> Iterator[_Row]:
    market_event, request = brief.market_event, brief.request
    event, terms, rate = market_event.event, market_event.terms_source, market_event.rate_source
    phrase = terms_phrase(request.terms, request.currency)
    yield TERMS, phrase[0].upper() + phrase[1:], [terms.subject]
    for figure, price in closing_prices(request.terms):
        yield figure.label, f"{price:f} on {terms.prices_day}", [terms.subject]
    if request.fx:
        value = f"1 {rate.fx_base} = {request.fx.rate:f} {rate.fx_quote} ({rate.fx_source}, {rate.fx_date})"
        yield "Exchange rate", value, [rate.subject]
        if rate.fx_date and (known := reference_rate(request.fx, rate.fx_date)):
            listed = "; ".join(f"{record}: {plain(record.rate)}" for record in known.records)
            yield "Reference rate", listed, [record.subject for record in known.records]
    dates = f"{long_date(market_event.ex_date)}, with cum day {long_date(market_event.cum_day)}"
    yield "Ex date", capfirst(event.why_undated) or "" if market_event.is_postponed else dates, [event.subject]
    if not market_event.is_postponed and (days := calendar_changes(market_event)):
        yield "Calendar", "; ".join(f"{day} ({day.reason})" for day in days), [day.subject for day in days]
    if event.new_name or event.new_isin:
        yield "New name and ISIN", ", ".join(filter(None, (event.new_name, event.new_isin))), [event.subject]
    if event.terms_day:
        yield "Terms allow for other events", f"Up to {long_date(event.terms_day)}", [event.subject]
    if event.new_ex_date:
        yield "New ex date", long_date(event.new_ex_date), [event.subject]
    if event.withdrawal:
        yield "Moved because" if event.new_ex_date else "Withdrawn because", event.withdrawal, [event.subject]
    if event.condition:
        yield ("Condition", f"{event.condition}: {'met' if event.condition_met else 'still open'}", [event.subject])
    own = [
        brief.notice.reason,
        "Positions are multiplied" if market_event.multiply_positions else "",
        market_event.reason,
        market_event.condition_wording,
        market_event.source_wording,
        market_event.remarks,
    ]
    own += [f"New code {succession.code}" for succession in brief.successions.values()]
    own += [f"Keeps the number {brief.notice.kept_number}"] if brief.notice.kept_number else []
    yield (
        "This market's wording and choices",
        "; ".join(filter(None, own)),
        [market_event.subject, brief.notice.text_subject],
    )


def _valuation(brief: Brief) -> Iterator[_Row]:
    market_event, ending = brief.market_event, ending_of(brief.request.terms)
    source = [market_event.terms_source.subject]
    if any(_has_a_choice(part) for part in brief.request.terms):
        yield (
            "Method",
            f"{method_name(brief.request.method).capitalize()}. {market_event.stated_reason}".strip(),
            source,
        )
    if not isinstance(ending, Valued):
        return
    yield "Interest rate", percent(ending.rate or "0"), source
    yield "Expected dividends", dividends_phrase(ending.dividends, ending.currency or brief.request.currency), source
    first, *_, last = map(long_date, window(market_event, brief.request))
    yield "Prices behind the volatilities", f"{first} to {last}", history_subjects(market_event, brief.request)
    own = Counter(
        f"{percent(override.volatility)}: {override.reason}"
        for override in market_event.volatility_overrides.order_by("pk")
    )
    if own:
        yield (
            "Volatilities set by the desk",
            "; ".join(f"{count} series at {what}" for what, count in own.items()),
            [market_event.subject],
        )


def _has_a_choice(part: Part) -> bool:
    return bool(getattr(part, "method", None) or (isinstance(part, ShareExchange) and part.cash))


def _other_shares(brief: Brief) -> Iterator[_Row]:
    for company in delivered_companies(brief.request.terms):
        subjects = [company.subject, *(listing.subject for listing in company.listings.filter(market=brief.market))]
        yield f"Share {company.isin}", company.name, subjects
    closes = dict.fromkeys(close for worth in brief.worth.values() for close in worth.closes if close)
    if closes:
        prices = (f"{close.company} {trimmed(close.price, 2):f} on {long_date(close.day)}" for close in closes)
        yield "Closes for the basket's value", "; ".join(prices), [close.subject for close in closes]


def _reference_data(brief: Brief) -> Iterator[_Row]:
    market_event, company = brief.market_event, brief.market_event.event.company
    yield "Company", f"{brief.company.name}, {brief.company.isin}", [company.subject, brief.listing.subject]
    contracts = market_event.contracts()
    subjects = [*(contract.subject for contract in contracts), *series_subjects(market_event, contracts)]
    counts = (
        contract["code"] + (f" ({contract['series']} series)" if "series" in contract else "")
        for contract in brief.contracts
    )
    yield "Contracts and series", ", ".join(counts), subjects
    yield "Rulebook and standard text", rulebook_title(brief.rules.name), [brief.market.subject, brief.operator.subject]
