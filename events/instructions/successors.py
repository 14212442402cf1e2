"""Which contracts get a new standard one: adjusted futures, and any that has become a basket."""

from decimal import Decimal

from django.db.models import Q

from contracts.models import Contract, Market
from contracts.queries.calendars import ONE_DAY
from contracts.queries.deliverables import deliverables_on

from ..calculation.request import OPTION
from ..calculation.series import BASKET, NEW_TERMS
from ..calculation.terms import Method
from ..inputs.remainder_classes import may_be_split, with_a_class
from ..models import Instruction, MarketEvent
from ..models.records import ContractSummary


def may_get_successor(market_event: MarketEvent) -> list[Contract]:
    """The contracts for which the desk should give a new code before the cum day."""
    method = market_event.method
    if method is not Method.BASKET and (
        not method.changes_terms or market_event.market.futures == Market.Futures.CARRY_ON
    ):
        return []
    earlier = Instruction.objects.standing().filter(
        kind=Instruction.Kind.INTRODUCE_CONTRACT, market_event__ex_date__lt=market_event.ex_date
    )
    contracts = market_event.contracts().filter(retired_on=None, remainder_of=None)
    contracts = contracts if method is Method.BASKET else contracts.exclude(kind=OPTION)
    # A contract is succeeded once, and not before it has traded.
    yet_to_trade = Q(predecessor__isnull=False) & (Q(first_day=None) | Q(first_day__gte=market_event.ex_date))
    found = list(
        contracts.exclude(instructions__in=earlier)
        .exclude(yet_to_trade)
        .exclude(code__in=market_event.successions.values("code"))
    )
    before = deliverables_on(found, market_event.ex_date - ONE_DAY)
    return [contract for contract in found if not before[contract.pk].is_basket]


def may_need_a_code(market_event: MarketEvent) -> list[Contract]:
    """The contracts that may get a successor or a remainder class. One code serves for either."""
    return list(dict.fromkeys([*may_be_split(market_event), *may_get_successor(market_event)]))


def starts_later(market_event: MarketEvent) -> bool:
    """Whether a new contract starts on a day of its own, and not on the ex date."""
    return market_event.market.futures == Market.Futures.SUCCESSOR and market_event.method.changes_terms


def succeeded(market_event: MarketEvent, contracts: list[ContractSummary]) -> list[ContractSummary]:
    """The contracts of an adjustment's summary that get a successor."""
    eligible = {contract.pk for contract in may_get_successor(market_event)}
    eligible -= {contract["id"] for contract in with_a_class(contracts)}
    return [
        contract
        for contract in contracts
        if contract["id"] in eligible and _gets_successor(market_event.market.futures, contract)
    ]


def empty_expiries(contract: ContractSummary) -> list[str]:
    held = {future["expiry"] for future in contract["futures"] if future["open_interest"] != 0}
    return sorted({future["expiry"] for future in contract["futures"]} - held)


def _gets_successor(policy: str, contract: ContractSummary) -> bool:
    if contract["kind"] == OPTION or contract["outcome"] != NEW_TERMS:
        return bool(contract["outcome"] == BASKET)
    standard = Decimal(contract["standard_lot"])
    lots = [Decimal(row["lot_size"]) for row in contract["lots"]]
    if policy == Market.Futures.NEW_IF_ABOVE:
        return any(lot > standard for lot in lots)
    if policy == Market.Futures.NEW_IF_DIFFERENT:
        return any(lot != standard for lot in lots)
    return policy == Market.Futures.SUCCESSOR
