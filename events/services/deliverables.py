"""Changing what contracts deliver. It runs inside an approval's transaction, under the companies' lock."""

from collections.abc import Iterator
from datetime import date
from decimal import Decimal

from django.db.models import Q

from contracts.models import Company, Constituent, Contract
from contracts.models.series import LONG_AGO
from contracts.queries.calendars import ONE_DAY
from contracts.queries.deliverables import deliverables_on
from contracts.services.access import lock_companies

from ..calculation.methods import bidder_of
from ..calculation.result_format import PortionJson
from ..inputs.remainder_classes import moved_contracts
from ..inputs.snapshot import request_of
from ..models import Adjustment, MarketEvent
from ..models.related_companies import company_with

Portions = list[PortionJson]


def join_family(companies: list[Company]) -> None:
    """Put companies whose shares will meet in one contract into one family, which is locked as a whole."""
    if len(companies) < 2:
        return
    keys = [company.pk for company in companies]
    lock_companies(keys)
    families = Company.objects.filter(pk__in=keys).exclude(family=None).values_list("family", flat=True)
    Company.objects.filter(Q(pk__in=keys) | Q(family__in=list(families))).update(family=min(keys))


def change_deliverables(market_event: MarketEvent, adjustment: Adjustment | None) -> list[str]:
    """Undo what the event did to deliverables, and do what `adjustment` says. Gives the codes that changed."""
    contracts, ex_date, company_id = list(market_event.contracts()), market_event.ex_date, market_event.company_key
    rows = Constituent.objects.filter(contract__in=contracts)
    made = rows.filter(origin=company_id, valid_from=ex_date)
    changed = set(made.values_list("contract", flat=True))
    made.delete()
    rows.filter(company=company_id, valid_until=ex_date).update(valid_until=date.max)
    for contract, portions in _portions(market_event, adjustment, contracts) if adjustment else ():
        _replace_share(contract, market_event, portions)
        changed.add(contract.pk)
    for key in changed:
        lead = rows.filter(contract=key, leads=True).latest("valid_from")
        Contract.objects.filter(pk=key).update(company=lead.company_id)
    return [contract.code for contract in contracts if contract.pk in changed]


def _portions(
    market_event: MarketEvent, adjustment: Adjustment, contracts: list[Contract]
) -> Iterator[tuple[Contract, Portions]]:
    baskets = {
        contract["id"]: contract["portions"] for contract in adjustment.summary["contracts"] if contract["portions"]
    }
    # Where the series move to a new symbol, that delivers the basket, and the old one is plain as before.
    for moved in moved_contracts(adjustment.summary["contracts"]):
        if portions := baskets.pop(moved["id"], None):
            yield market_event.market.contracts.get(code=moved["remainder_class"]), portions
    yield from ((contract, baskets[contract.pk]) for contract in contracts if contract.pk in baskets)
    if bidder := bidder_of(request_of(adjustment.inputs).terms):
        # Contracts without series go over to the bidder too, so that none is listed on a share that is gone.
        before = deliverables_on(contracts, market_event.ex_date - ONE_DAY)
        plain = (contract for contract in contracts if not before[contract.pk].is_basket and not contract.retired_on)
        bidders_share: PortionJson = {"kind": "other_share", "isin": bidder.isin, "name": bidder.name, "weight": "1"}
        yield from ((contract, [bidders_share]) for contract in plain)


def _replace_share(contract: Contract, market_event: MarketEvent, portions: Portions) -> None:
    own, ex_date = market_event.event.company, market_event.ex_date
    if not contract.constituents.exists():
        contract.constituents.create(company=own, weight=1, valid_from=LONG_AGO, leads=True)
    replaced = contract.constituents.on(ex_date - ONE_DAY).filter(company=own)
    led = replaced.filter(leads=True).exists()
    replaced.update(valid_until=ex_date)
    for place, portion in enumerate(portions):
        company = company_with(portion["isin"]) if portion["isin"] else own if portion["kind"] == "own_share" else None
        assert company or portion["kind"] == "cash"
        leads = led and place == 0 and company is not None
        contract.constituents.create(
            company=company, weight=Decimal(portion["weight"]), valid_from=ex_date, origin=own, leads=leads
        )
