"""Everything that a market's adjustment is calculated from, read from the database."""

import json
from collections import defaultdict
from dataclasses import dataclass, field, replace
from decimal import Decimal
from functools import cache, cached_property

from django.core.serializers.json import DjangoJSONEncoder
from django.db.models import FilteredRelation, Q

from contracts.db.bulk import as_decimals, read_columns
from contracts.db.decimals import CONTRACT_PRICE_DECIMALS, TERMS_DECIMALS
from contracts.errors import Refusal
from contracts.models import ClosingPrice, Contract, Listing, SeriesTerms
from contracts.models.series import TermsQuerySet
from contracts.queries.calendars import ONE_DAY, exchange_calendar
from contracts.reference.notation import long_date, trimmed
from contracts.services.prices import close_on

from ..calculation import request as calculation
from ..calculation.methods import valued_on
from ..calculation.request import Request
from ..calculation.rulebooks import RULEBOOKS
from ..calculation.series import is_skipped_as_empty
from ..calculation.terms import Method
from ..models import Adjustment, MarketEvent
from ..models.records import AdjustmentInputs, ContractSpec
from .contract_specs import contract_specs, dividend_history
from .snapshot import contract_of, fingerprint_of, write_head
from .volatilities import OWN, Volatility, volatilities_of


class NoRulebook(Refusal):
    """The market has no rulebook for the ex date."""


@dataclass
class Recalculation:
    """Earlier adjustments as a correction would leave them, for the later events that build on them."""

    terms: dict[int, tuple[Decimal | None, Decimal, int]] = field(default_factory=dict)  # strike, lot, version
    adjustments: dict[int, Adjustment | None] = field(default_factory=dict)  # by market event
    # Series that the published adjustments ended, and those that the corrected ones do.
    revived: set[int] = field(default_factory=set)
    ended: set[int] = field(default_factory=set)

    def replace(self, market_event: MarketEvent, adjustment: Adjustment | None) -> None:
        self.adjustments[market_event.pk] = adjustment
        assert market_event.applied is not None
        for old in market_event.applied.lines.values_list("series_id", "old_strike", "old_lot_size", "old_version"):
            self.terms.setdefault(old[0], old[1:])
        lines = adjustment.lines.values_list("series_id", "strike", "lot_size", "version") if adjustment else ()
        self.terms.update((line[0], line[1:]) for line in lines)


@dataclass(frozen=True)
class Inputs:
    market_event: MarketEvent
    listing: Listing
    contracts: list[Contract]  # in the order of `request.contracts`
    request: Request
    needs_cum_price: bool
    rework: Recalculation
    contract_heads: list[ContractSpec]
    volatilities: dict[int, Volatility]

    @cached_property
    def head(self) -> AdjustmentInputs:
        """All inputs except the series, as JSON."""
        market_event = self.market_event
        head = {
            **write_head(self.request),
            "ex_date": market_event.ex_date,
            "cum_day": market_event.cum_day,
            "settlement_day": market_event.settlement_day,
            "new_name": market_event.event.new_name,
            "new_isin": market_event.event.new_isin,
            "price_source": {"exchange": self.listing.exchange, "price_name": self.listing.price_name},
            "contracts": self.contract_heads,
            "volatility_notes": {
                key: volatility[1:] for key, volatility in self.volatilities.items() if volatility.source != OWN
            },
            "volatility_days": max((volatility.days for volatility in self.volatilities.values()), default=0),
        }
        return json.loads(json.dumps(head, cls=DjangoJSONEncoder))

    @cached_property
    def fingerprint(self) -> str:
        return fingerprint_of(self.head, self.request)


def bare_request(market_event: MarketEvent, listing: Listing, cum_price: Decimal | None = None) -> Request:
    """The event under the market's rulebook, without any contract."""
    market, ex_date = market_event.market, market_event.ex_date
    name = market.rulebook_on(ex_date)
    if name not in RULEBOOKS:
        raise NoRulebook(f"{market} has no rulebook for {long_date(ex_date)}. Add one to the market.")
    fx = market_event.rate_source.own_rate
    price = cum_price and trimmed(cum_price, 2)
    request = Request(
        RULEBOOKS[name], listing.currency, price, market_event.parts, (), fx, market_event.multiply_positions
    )
    close = announcement_close(market_event, listing, request)
    return replace(request, announcement_price=trimmed(close.price, 2)) if close else request


def announcement_close(market_event: MarketEvent, listing: Listing, request: Request) -> ClosingPrice | None:
    """The close of the last trading day before the announcement, if a threshold is measured on it."""
    if not request.procedure.needs_announcement_price():
        return None
    return close_on(listing, exchange_calendar(listing.exchange).before(market_event.event.announced_on))


def affected_terms(market_event: MarketEvent) -> TermsQuerySet:
    """The series that have not expired by the ex date, with their terms on the day before it."""
    eve = market_event.ex_date - ONE_DAY
    terms = SeriesTerms.objects.filter(series__contract__in=market_event.contracts(), series__expiry__gt=eve)
    return terms.on(eve).alive(eve)


def gather(market_event: MarketEvent, rework: Recalculation | None = None) -> Inputs:
    """Read the inputs. Series have their terms from before the ex date, so a correction starts from the originals."""
    listing, rework = market_event.listing(), rework or Recalculation()
    request = bare_request(market_event, listing)
    request = replace(request, terms=valued_on(request.terms, market_event.settlement_day))
    volatilities = volatilities_of(market_event) if request.method is Method.FAIR_VALUE else {}
    series = _series_by_contract(market_event, rework, volatilities)
    contracts = [contract for contract in market_event.contracts() if contract.pk in series]
    specs: list[ContractSpec] = [
        {**spec, **dividend_history(market_event, contract, request, rework.adjustments)}
        for contract, spec in zip(contracts, contract_specs(market_event, contracts, request), strict=True)
    ]
    listed = {int(row.id) for rows in series.values() for row in rows} if volatilities else ()
    volatilities = {key: volatility for key, volatility in volatilities.items() if key in listed}
    request = replace(request, contracts=tuple(contract_of(spec, series[spec["id"]]) for spec in specs))
    # A price that changes no figure is no input: its late arrival must not void an approval. A new basket
    # needs it to say what it is worth.
    needed = request.needs_cum_price or request.method is Method.BASKET or _has_lepo_to_adjust(request)
    if needed and (close := close_on(listing, market_event.cum_day)):
        request = replace(request, cum_price=trimmed(close.price, 2))
    return Inputs(market_event, listing, contracts, request, needed, rework, specs, volatilities)


def _has_lepo_to_adjust(request: Request) -> bool:
    return (
        request.rulebook.lepo_rule
        and request.method is Method.RATIO
        and any(
            any(series.lepo for series in contract.series)
            and contract.weight is None
            and not is_skipped_as_empty(contract, request)
            for contract in request.contracts
        )
    )


def _series_by_contract(
    market_event: MarketEvent, rework: Recalculation, volatilities: dict[int, Volatility]
) -> dict[int, list[calculation.Series]]:
    terms = affected_terms(market_event)
    if rework.revived:
        eve = market_event.ex_date - ONE_DAY
        terms |= SeriesTerms.objects.filter(series__in=rework.revived, series__expiry__gt=eve).on(eve)
    quote = FilteredRelation("series__settlements", condition=Q(series__settlements__day=market_event.settlement_day))
    contract_ids, keys, lots, strikes, expiries, types, versions, lepos, flexes, prices, interests = read_columns(
        terms.exclude(series__in=rework.ended)
        .alias(quote=quote)
        .order_by("series__expiry", "strike", "series__type", "series_id"),
        *("series__contract_id", "series_id", "lot_size", "strike", "series__expiry", "series__type"),
        *("version", "series__lepo", "series__flex", "quote__price", "quote__open_interest"),
    )
    strikes, lots = as_decimals(strikes, TERMS_DECIMALS), as_decimals(lots, TERMS_DECIMALS)
    if rework.terms and keys:
        stored = zip(strikes, lots, versions, strict=True)
        strikes, lots, versions = zip(*map(rework.terms.get, keys, stored), strict=True)
    rows = zip(
        map(str, keys),
        map(cache(trimmed), lots),
        map(cache(lambda strike: strike and trimmed(strike)), strikes),
        expiries,
        [type_ or None for type_ in types],
        versions,
        lepos,
        flexes,
        as_decimals(prices, CONTRACT_PRICE_DECIMALS),
        interests,
        map({key: volatility.value for key, volatility in volatilities.items()}.get, keys),
        strict=True,
    )
    found = defaultdict(list)
    for contract_id, series in zip(contract_ids, map(calculation.Series._make, rows), strict=True):
        found[contract_id].append(series)
    return found
