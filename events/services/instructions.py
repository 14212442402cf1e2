"""Issuing, revoking and acknowledging instructions."""

import json
from collections.abc import Mapping, Sequence
from datetime import date, datetime
from typing import Any

from django.db import transaction
from django.db.models import OuterRef, QuerySet, Subquery

from contracts.errors import Refusal
from contracts.models import Contract, Settlement, User
from contracts.queries.calendars import market_calendar
from contracts.reference.notation import plain
from contracts.services import audit
from contracts.services.access import lock_companies, require
from contracts.services.signals import instruction_changed

from ..inputs.key_dates import equalisation_day, margin_day, not_yet_begun
from ..instructions.effects import SERIES_ENDING, take_effect
from ..instructions.required import BOTH, required_instructions
from ..models import Instruction, MarketEvent
from ..models.instructions import RestatedEntry
from ..results.correction_diff import MarginChange

Kind = Instruction.Kind
_PAYMENTS = (Kind.PAY_EQUALISATION, Kind.SETTLE_IN_CASH)
# Each gives a difference to what stood before, so a later notice adds to them and revokes none.
_DIFFERENCES = (Kind.CORRECT_MARGIN, Kind.RESTATE_CASH)
_PAID_ON = "paid_on"


class InstructionChanged(Refusal):
    """The instruction was revoked after the system fetched it."""


def _key(kind: str, system: str, contract_id: int, day: date | None, details: dict[str, Any]) -> str:
    # A payment is known by its adjustment. Its day depends on when it was issued.
    undated = {name: value for name, value in details.items() if name != _PAID_ON}
    return json.dumps([kind, system, contract_id, kind in _PAYMENTS or str(day), undated], sort_keys=True)


def update_instructions(*, market_event: MarketEvent, notice: str, actor: User, now: datetime) -> None:
    """Revoke what no longer holds and issue what is new. Part of the approval of the notice with this number."""
    wanted = {
        _key(step.kind, system, *step[2:]): (step, system)
        for step in required_instructions(market_event)
        for system in step.systems
    }
    running_off = {step.contract_id for step, _ in wanted.values() if step.kind == Kind.NO_NEW_EXPIRIES}
    overtaken = [
        instruction
        for instruction in market_event.instructions.standing()
        .exclude(kind__in=_DIFFERENCES)
        .select_related("contract")
        if not wanted.pop(
            _key(
                instruction.kind,
                instruction.system,
                instruction.contract_id,
                instruction.effective_on,
                instruction.details,
            ),
            None,
        )
        and not (instruction.kind == Kind.RETIRE_CONTRACT and instruction.contract_id in running_off)
    ]
    # A payment that replaces another falls on the day of that one's reversal, so the two come to the difference.
    calendar = market_calendar(market_event.market)
    for step, system in wanted.values():
        day = not_yet_begun(step.day, calendar, now) if step.day and step.kind in _PAYMENTS else step.day
        details = step.details
        if (
            step.kind == Kind.CLOSE_OUT
            and (payday := not_yet_begun(equalisation_day(market_event), calendar, now)) != day
        ):
            details = {**details, _PAID_ON: str(payday)}
        what = {"kind": step.kind, "contract_id": step.contract_id, "effective_on": day, "details": details}
        _store(
            Instruction(market_event=market_event, system=system, notice=notice, issued_at=now, **what),
            "issued",
            actor,
            now,
        )
    for instruction in overtaken:
        instruction.revoked_at, instruction.revoked_by, instruction.acknowledged_at, instruction.acknowledged_by = (
            now,
            notice,
            None,
            None,
        )
        _store(instruction, "revoked", actor, now)
    # A series that a correction takes in falls under the instructions that already stand.
    for instruction in market_event.instructions.standing().filter(kind__in=SERIES_ENDING):
        take_effect(instruction)


def instruct_margin_changes(
    *, market_event: MarketEvent, changes: Sequence[MarginChange], notice: str, actor: User, now: datetime
) -> None:
    """Part of the approval of a notice that changes margin which has been issued."""
    day = not_yet_begun(margin_day(market_event), market_calendar(market_event.market), now)
    for contract in market_event.contracts().filter(code__in={change.line.code for change in changes}):
        rows = [
            {"id": line.series_id, "ex_price": plain(price), "was": plain(was, 2), "now": plain(right, 2)}
            for line, price, was, right in changes
            if line.code == contract.code
        ]
        what = {"kind": Kind.CORRECT_MARGIN, "contract": contract, "effective_on": day, "details": {"series": rows}}
        clearing = Instruction.System.CLEARING
        _store(
            Instruction(market_event=market_event, system=clearing, notice=notice, issued_at=now, **what),
            "issued",
            actor,
            now,
        )


def instruct_restated_cash(
    *,
    market_event: MarketEvent,
    entries: Mapping[tuple[int, date], list[RestatedEntry]],
    notice: str,
    actor: User,
    now: datetime,
) -> None:
    """Part of the approval of a restatement. `entries` are those that it issued, by contract id and value date."""
    shared = {"market_event": market_event, "system": Instruction.System.CLEARING, "notice": notice, "issued_at": now}
    for (contract_id, day), rows in sorted(entries.items()):
        what = {"kind": Kind.RESTATE_CASH, "contract_id": contract_id, "effective_on": day}
        _store(Instruction(**shared, **what, details={"entries": rows}), "issued", actor, now)


def _store(instruction: Instruction, action: str, actor: User | None, now: datetime) -> None:
    stored = Instruction.objects.filter(pk=instruction.pk).first()
    instruction.save()
    if action != "acknowledged":
        take_effect(instruction)
        instruction_changed.send(Instruction, instruction=instruction, now=now)
    audit.record(
        actor=actor,
        now=now,
        action=action,
        subject=f"instruction:{instruction.pk}",
        summary=f"{action.capitalize()} instruction {instruction.pk}. {instruction}",
        company_id=instruction.contract.company_id,
        before=audit.snapshot(stored) if stored else None,
        after=audit.snapshot(instruction),
    )


@transaction.atomic
def acknowledge_instruction(*, instruction: Instruction, state: str, actor: User, now: datetime) -> Instruction:
    """Confirm the instruction in the `state` in which it was fetched: "standing" or "revoked"."""
    require(actor, "events.acknowledge_instruction", "acknowledge instructions")
    lock_companies([instruction.contract.company_id])
    instruction = Instruction.objects.get(pk=instruction.pk)
    if instruction.state != state:
        raise InstructionChanged(f"Instruction {instruction.pk} is {instruction.state}, not {state}. Fetch it again.")
    if not instruction.acknowledged_at:
        instruction.acknowledged_at, instruction.acknowledged_by = now, actor
        _store(instruction, "acknowledged", actor, now)
    return instruction


def running_off() -> QuerySet[Contract]:
    """The contracts that wait to be retired."""
    return Contract.objects.filter(no_new_expiries_from__isnull=False, retired_on=None)


@transaction.atomic
def retire_if_spent(*, contract: Contract, now: datetime) -> None:
    """Retire a contract once its successor trades and no position is left. Unknown open interest is not zero."""
    lock_companies([contract.company_id])
    today = market_calendar(contract.market).local_day(now)
    origin = contract.instructions.standing().filter(kind=Kind.NO_NEW_EXPIRIES).first()
    if not (origin and running_off().filter(pk=contract.pk, successors__first_day__lte=today).exists()):
        return
    known = Settlement.objects.filter(
        series=OuterRef("pk"), day__gte=origin.market_event.settlement_day, open_interest__isnull=False
    )
    alive = contract.series.filter(expiry__gte=today, withdrawn_on=None)
    interest = alive.annotate(last=Subquery(known.order_by("-day").values("open_interest")[:1])).values_list(
        "last", flat=True
    )
    if any(figure != 0 for figure in interest):
        return
    day = market_calendar(contract.market).after(today)
    for system in BOTH:
        what = {"kind": Kind.RETIRE_CONTRACT, "contract": contract, "effective_on": day, "notice": origin.notice}
        _store(Instruction(market_event=origin.market_event, system=system, issued_at=now, **what), "issued", None, now)
