"""What an adjustment must know of each contract besides its series, as JSON."""

from collections.abc import Mapping, Sequence
from datetime import date

from django.db.models import Q

from contracts.models import Contract
from contracts.queries.calendars import ONE_DAY
from contracts.queries.deliverables import deliverables_on, summed
from contracts.reference.notation import plain, trimmed

from ..calculation.dividends import dividend_period, ledger
from ..calculation.methods import ending_of
from ..calculation.request import DIVIDEND_FUTURE, Request
from ..calculation.terms import Method
from ..models import Adjustment, MarketEvent
from ..models.records import BasketBefore, ContractSpec, DividendHistory
from .dividend_ledger import dividends_of, ratios_applied
from .event_payments import payments_of
from .remainder_classes import remainder_codes


def contract_specs(market_event: MarketEvent, contracts: Sequence[Contract], request: Request) -> list[ContractSpec]:
    before, specs = deliverables_on(contracts, market_event.ex_date - ONE_DAY), []
    codes = remainder_codes(market_event)
    for contract in contracts:
        spec = spec_of(contract)
        if contract.pk in codes:
            spec["remainder_class"] = codes[contract.pk]
        if before[contract.pk].is_basket:
            spec["weight"] = f"{before[contract.pk].weight_of(market_event.company_key):f}"
        if request.rulebook.has_multiplier and contract.remainder_of_id:
            spec["is_adjusted_class"] = True
        if "weight" in spec or request.method is Method.BASKET or request.rulebook.has_multiplier:
            spec = {**spec, **_basket(market_event, contract)}
        specs.append(spec)
    return specs


def spec_of(contract: Contract) -> ContractSpec:
    spec: ContractSpec = {
        "id": contract.pk,
        "code": contract.code,
        "kind": contract.kind,
        "strike_decimals": contract.strike_decimals,
        "price_decimals": contract.price_decimals,
        "settlement": contract.settlement,
        "exercise": contract.exercise,
        "standard_lot": plain(contract.standard_lot),
    }
    return {**spec, "tick": plain(contract.tick)} if contract.tick else spec


def _basket(market_event: MarketEvent, contract: Contract) -> BasketBefore:
    """The event's share, and all else that the contract delivers from the ex date."""
    event, ex_date = market_event.event, market_event.ex_date
    its_own = Q(company=event.company, valid_from__lt=ex_date) | Q(origin=event.company, valid_from=ex_date)
    rest = summed(contract.constituents.on(ex_date).exclude(its_own).order_by("pk"))
    others = ((share.company.identity_on(ex_date), share.weight) for share in rest.shares)
    own = event.company.identity_on(ex_date - ONE_DAY)
    return {
        "share": {"isin": event.new_isin or own.isin, "name": event.new_name or own.name},
        "other_shares": [
            {"isin": identity.isin, "name": identity.name, "weight": f"{weight:f}"} for identity, weight in others
        ],
        "cash": f"{trimmed(rest.cash):f}",
    }


def dividend_history(
    market_event: MarketEvent, contract: Contract, request: Request, reworked: Mapping[int, Adjustment | None]
) -> DividendHistory:
    """The dividends and ratios so far in the period, if the contract is a dividend future."""
    if contract.kind != DIVIDEND_FUTURE:
        return {}
    start, ex_date = dividend_period(market_event.ex_date)
    before = (market_event.siblings() | market_event.cousins()).filter(ex_date__gte=start, ex_date__lt=ex_date)
    earlier = [adjustment for other in before if (adjustment := reworked.get(other.pk, other.applied))]
    paid = dividends_of(contract, earlier, ex_date, payments_of(market_event, request))
    ratios = ratios_applied(contract.pk, earlier)
    history: DividendHistory = {
        "dividends": {str(day): str(amount) for day, amount in paid.items() if day >= start},
        "earlier_ratios": {str(day): f"{ratio:f}" for day, ratio in ratios.items()},
    }
    if ending := ending_of(request.terms):
        entries = (
            entry for entry in ledger(ex_date, paid, ratios) if entry.ex_date <= (ending.valuation_date or date.max)
        )
        history["dividends_paid"] = {str(entry.ex_date): str(entry.counted) for entry in entries}
    return history
