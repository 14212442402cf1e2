"""Which contracts an event may give a class with a code of its own.

A lot that grows is split, and the class takes the remainder. A lot that shrinks moves to the class whole.
So does any series whose symbol the rulebook changes.
"""

from collections.abc import Iterable, Sequence
from decimal import Decimal

from django.db.models import QuerySet

from contracts.models import Contract, Series
from contracts.queries.calendars import ONE_DAY
from contracts.queries.deliverables import deliverables_on

from ..calculation.methods import bidder_of, method_of
from ..calculation.series import shrinks_below
from ..calculation.terms import Method
from ..models import Adjustment, Instruction, MarketEvent
from ..models.records import ContractSummary


def splits_lots(adjustment: Adjustment) -> bool:
    """Whether the adjustment was calculated with remainder classes switched on, even if no lot grew."""
    return any("remainder_class" in spec for spec in adjustment.inputs["contracts"])


def may_be_split(market_event: MarketEvent) -> list[Contract]:
    """An applied event keeps the setting that it was approved with. A remainder class is not split again."""
    applied = market_event.applied
    if not (splits_lots(applied) if applied else _makes_classes(market_event)):
        return []
    # A dividend future counts the dividends of its whole period, which a new class would not have.
    whole = market_event.contracts().filter(remainder_of=None).exclude(kind=Contract.Kind.DIVIDEND_FUTURE)
    contracts = list(whole.exclude(retired_on__lt=market_event.ex_date))
    before = deliverables_on(contracts, market_event.ex_date - ONE_DAY)
    return [contract for contract in contracts if not before[contract.pk].is_basket]


def _makes_classes(market_event: MarketEvent) -> bool:
    rulebook, parts = market_event.rulebook, market_event.parts
    procedure = rulebook and rulebook.procedure_for(parts)
    if procedure and procedure.changes_symbol(parts):
        return True
    is_by_ratio = (procedure.method if procedure else method_of(parts)) is Method.RATIO
    return market_event.market.remainder_class and is_by_ratio and not bidder_of(parts)


def remainder_codes(market_event: MarketEvent) -> dict[int, str]:
    """By the id of each contract that may be split. A code is empty until the desk has given it."""
    contracts = may_be_split(market_event)
    named = dict(market_event.successions.values_list("contract_id", "code")) if contracts else {}
    return {contract.pk: named.get(contract.pk, "") for contract in contracts}


def split_contracts(contracts: Iterable[ContractSummary]) -> list[ContractSummary]:
    """Those of an adjustment's summary that have a remainder."""
    return [contract for contract in contracts if any("remainder_lot" in row for row in contract.get("lots", ()))]


def moved_contracts(contracts: Iterable[ContractSummary]) -> list[ContractSummary]:
    """Those of an adjustment's summary whose series move to a new code."""
    with_a_code = (contract for contract in contracts if "remainder_class" in contract)
    return [contract for contract in with_a_code if contract.get("changes_symbol") or _has_shrunk(contract)]


def _has_shrunk(contract: ContractSummary) -> bool:
    standard_lot = Decimal(contract["standard_lot"])
    lots = contract.get("lots", ())
    return any(shrinks_below(standard_lot, Decimal(row["old_lot_size"]), Decimal(row["lot_size"])) for row in lots)


def with_a_class(contracts: Sequence[ContractSummary]) -> list[ContractSummary]:
    """Those that are split, and those that move. No contract does both."""
    return [*split_contracts(contracts), *moved_contracts(contracts)]


def moved_series(market_event: MarketEvent) -> QuerySet[Series]:
    """The series that the event has listed under a new code, even if a later notice took the move back."""
    moves = market_event.instructions.filter(kind=Instruction.Kind.MOVE_SERIES)
    return Series.objects.filter(contract__remainder_of__in=moves.values("contract"), listed_on=market_event.ex_date)
