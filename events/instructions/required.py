"""What the trading and clearing systems must do for an event, as it stands after its latest notice."""

from collections.abc import Iterator
from datetime import date
from typing import Any, NamedTuple

from django.db.models import Q

from contracts.models import Contract
from contracts.queries.calendars import ONE_DAY
from contracts.queries.deliverables import deliverables_on

from ..calculation.methods import bidder_of, method_of
from ..calculation.request import OPTION
from ..calculation.series import BASKET, ENDED, NEW_TERMS, NO_OPEN_INTEREST
from ..calculation.terms import Method
from ..calculation.warnings import WarningCode
from ..inputs.gathering import affected_terms, bare_request
from ..inputs.key_dates import equalisation_day
from ..inputs.remainder_classes import moved_contracts, split_contracts
from ..inputs.snapshot import request_of
from ..models import Adjustment, Instruction, MarketEvent, ZeroSettlement
from ..models.records import ContractSummary, basket_of
from ..results.key_figure import key_figure
from .successors import empty_expiries, starts_later, succeeded

Kind = Instruction.Kind
TRADING, CLEARING = (Instruction.System.TRADING,), (Instruction.System.CLEARING,)
BOTH = TRADING + CLEARING


class RequiredInstruction(NamedTuple):
    kind: str
    systems: tuple[str, ...]
    contract_id: int
    day: date | None
    details: dict[str, Any]


def required_instructions(market_event: MarketEvent) -> list[RequiredInstruction]:
    if market_event.applied:
        return list(_after_the_final_notice(market_event, market_event.applied))
    if (
        market_event.state != MarketEvent.State.OPEN
        or market_event.is_postponed
        or method_of(market_event.parts) is Method.NONE
    ):
        return []
    # These fall on the cum day, before there is a final notice, so the first notice issues them.
    contract_ids = set(affected_terms(market_event).values_list("series__contract_id", flat=True).distinct())
    contract_ids.update(market_event.contracts().filter(series=None).values_list("pk", flat=True))
    deletes_quotes = bare_request(market_event, market_event.listing()).rulebook.deletes_quotes
    return [step for key in sorted(contract_ids) for step in _cum_day(market_event, key, deletes_quotes)]


def _cum_day(market_event: MarketEvent, contract_id: int, deletes_quotes: bool) -> Iterator[RequiredInstruction]:
    day = market_event.settlement_day
    yield RequiredInstruction(Kind.CANCEL_ORDERS, TRADING, contract_id, day, {"quotes": deletes_quotes})
    if market_event.market.block_trade_cutoff:
        yield RequiredInstruction(Kind.BLOCK_TRADE_CUTOFF, TRADING, contract_id, day, {})


def _after_the_final_notice(market_event: MarketEvent, adjustment: Adjustment) -> Iterator[RequiredInstruction]:
    ex_date, contracts = market_event.ex_date, adjustment.summary["contracts"]
    identity = {"name": adjustment.inputs["new_name"] or None, "isin": adjustment.inputs["new_isin"] or None}
    if bidder := bidder_of(request_of(adjustment.inputs).terms):
        identity = {"name": bidder.name, "isin": bidder.isin}
    for contract in contracts:
        if not contract["left_alone"]:
            yield from _cum_day(market_event, contract["id"], adjustment.rulebook.deletes_quotes)
            yield from _BY_OUTCOME[contract["outcome"]](market_event, adjustment, contract)
        elif contract["left_alone"] == NO_OPEN_INTEREST and contract["kind"] == OPTION:
            yield RequiredInstruction(Kind.WITHDRAW_SERIES, BOTH, contract["id"], ex_date, {})
            yield RequiredInstruction(Kind.LIST_STANDARD_SERIES, TRADING, contract["id"], ex_date, _standard(contract))
        if any(identity.values()) and not (bidder and contract["basket"]):
            yield RequiredInstruction(Kind.CHANGE_UNDERLYING, BOTH, contract["id"], ex_date, identity)
    for ended in ending_with(market_event) if adjustment.method.ends_contracts else ():
        yield RequiredInstruction(Kind.RETIRE_CONTRACT, BOTH, ended.pk, ex_date, {})
    for contract in succeeded(market_event, contracts):
        yield from _succession(market_event, contract)
    for settlement in zero_settlements(market_event, adjustment):
        if settlement.outcome == ZeroSettlement.Outcome.CLOSE_OUT:
            details = {"series_id": settlement.series_id, "amount": f"{settlement.amount:f}"}
            yield RequiredInstruction(Kind.CLOSE_OUT, BOTH, settlement.series.contract_id, ex_date, details)


def _standard(contract: ContractSummary) -> dict[str, Any]:
    return {"version": 0, "lot_size": contract["standard_lot"]}


def _adjusted(
    market_event: MarketEvent, adjustment: Adjustment, contract: ContractSummary
) -> Iterator[RequiredInstruction]:
    key, ex_date = contract["id"], market_event.ex_date
    figures: dict[str, Any] = {"adjustment": adjustment.pk, **dict(filter(None, [key_figure(adjustment)]))}
    keeps_value = contract["kind"] != OPTION and adjustment.procedure.keeps_futures_value
    details = {**figures, "carry_at_old_value": True} if keeps_value else figures
    yield RequiredInstruction(Kind.ADJUST_SERIES, BOTH, key, ex_date, details)
    if any(row["position_factor"] > 1 for row in contract["lots"]):
        yield RequiredInstruction(Kind.MULTIPLY_POSITIONS, CLEARING, key, ex_date, figures)
    if split_contracts([contract]):
        remainder = {"adjustment": adjustment.pk, "code": contract["remainder_class"]}
        yield RequiredInstruction(Kind.INTRODUCE_REMAINDER, BOTH, key, ex_date, remainder)
        yield RequiredInstruction(Kind.ADD_REMAINDER_POSITIONS, CLEARING, key, ex_date, remainder)
    if is_moved := bool(moved_contracts([contract])):
        yield _move(market_event, adjustment, contract)
    if contract["equalised"]:
        yield RequiredInstruction(Kind.PAY_EQUALISATION, CLEARING, key, equalisation_day(market_event), figures)
    if is_moved or (contract["kind"] == OPTION and adjustment.rulebook.lists_standard_series):
        yield RequiredInstruction(Kind.LIST_STANDARD_SERIES, TRADING, key, ex_date, _standard(contract))


def _new_deliverable(
    market_event: MarketEvent, adjustment: Adjustment, contract: ContractSummary
) -> Iterator[RequiredInstruction]:
    details = {"adjustment": adjustment.pk, **basket_of(contract)}
    key, ex_date = contract["id"], market_event.ex_date
    if not moved_contracts([contract]):
        yield RequiredInstruction(Kind.CHANGE_DELIVERABLE, BOTH, key, ex_date, details)
        return
    # Only the series that move deliver the basket. The old code is listed afresh on the share alone.
    yield _move(market_event, adjustment, contract)
    yield RequiredInstruction(
        Kind.CHANGE_DELIVERABLE, BOTH, key, ex_date, {**details, "code": contract["remainder_class"]}
    )
    yield RequiredInstruction(Kind.LIST_STANDARD_SERIES, TRADING, key, ex_date, _standard(contract))


def _move(market_event: MarketEvent, adjustment: Adjustment, contract: ContractSummary) -> RequiredInstruction:
    details = {"adjustment": adjustment.pk, "code": contract["remainder_class"]}
    return RequiredInstruction(Kind.MOVE_SERIES, BOTH, contract["id"], market_event.ex_date, details)


def _ended(
    market_event: MarketEvent, adjustment: Adjustment, contract: ContractSummary
) -> Iterator[RequiredInstruction]:
    yield RequiredInstruction(
        Kind.SETTLE_IN_CASH, CLEARING, contract["id"], equalisation_day(market_event), {"adjustment": adjustment.pk}
    )


_BY_OUTCOME = {NEW_TERMS: _adjusted, BASKET: _new_deliverable, ENDED: _ended}


def ending_with(market_event: MarketEvent) -> list[Contract]:
    """The contracts that end with the share: all that deliver nothing else, even those without series."""
    ex_date = market_event.ex_date
    listed = list(market_event.contracts().filter(Q(retired_on=None) | Q(retired_on=ex_date)))
    before = deliverables_on(listed, ex_date - ONE_DAY)
    return [contract for contract in listed if not before[contract.pk].is_basket]


def _succession(market_event: MarketEvent, contract: ContractSummary) -> Iterator[RequiredInstruction]:
    key, ex_date = contract["id"], market_event.ex_date
    succession = market_event.successions.filter(contract_id=key).first()
    runs_off = starts_later(market_event)
    first_day = (succession.first_day if succession else None) if runs_off else ex_date
    details = {"code": succession.code if succession else None, "lot_size": contract["standard_lot"]}
    yield RequiredInstruction(Kind.INTRODUCE_CONTRACT, BOTH, key, first_day, details)
    if runs_off or contract["basket"]:
        yield RequiredInstruction(Kind.NO_NEW_EXPIRIES, TRADING, key, ex_date, {})
    if runs_off:
        yield from (
            RequiredInstruction(Kind.SUSPEND_EXPIRY, TRADING, key, ex_date, {"expiry": expiry})
            for expiry in empty_expiries(contract)
        )


def series_at_zero(adjustment: Adjustment) -> list[int]:
    return [
        int(key)
        for warning in adjustment.warnings
        if warning["code"] == WarningCode.ROUNDS_TO_ZERO
        for key in warning["series"]
    ]


def zero_settlements(market_event: MarketEvent, adjustment: Adjustment) -> list[ZeroSettlement]:
    """The desk's decisions that apply to this adjustment. A series with a lot of zero cannot carry on."""
    at_zero = set(series_at_zero(adjustment))
    if not at_zero:
        return []
    no_lot = set(adjustment.lines.filter(lot_size=0).values_list("series_id", flat=True))
    return [
        settlement
        for settlement in market_event.zero_settlements.select_related("series").order_by("series_id")
        if settlement.series_id in at_zero
        and (settlement.outcome == ZeroSettlement.Outcome.CLOSE_OUT or settlement.series_id not in no_lot)
    ]


def series_ended_by(market_event: MarketEvent, adjustment: Adjustment | None) -> set[int]:
    if adjustment is None:
        return set()
    contracts = adjustment.summary["contracts"]
    withdrawn = [
        contract["id"]
        for contract in contracts
        if contract["left_alone"] == NO_OPEN_INTEREST and contract["kind"] == OPTION
    ]
    closed_out = {
        settlement.series_id
        for settlement in zero_settlements(market_event, adjustment)
        if settlement.amount is not None
    }
    return closed_out | set(adjustment.lines.filter(contract__in=withdrawn).values_list("series_id", flat=True))
