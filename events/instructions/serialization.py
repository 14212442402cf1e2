"""An instruction as the trading and clearing systems fetch it."""

from datetime import date
from typing import Any

from contracts.queries.calendars import market_calendar

from ..inputs.key_dates import not_yet_begun
from ..models import Instruction


def write_instruction(instruction: Instruction) -> dict[str, Any]:
    return {
        "id": instruction.pk,
        "state": instruction.state,
        "system": instruction.system,
        "kind": instruction.kind,
        "market": instruction.contract.market.code,
        "contract": instruction.contract.code,
        "effective_on": instruction.effective_on and instruction.effective_on.isoformat(),
        "details": instruction.details,
        "notice": instruction.notice,
        "revoked_by": instruction.revoked_by or None,
        "revoked_at": instruction.revoked_at and instruction.revoked_at.isoformat(),
        "reverse_on": _reverse_on(instruction),
        "acknowledged": instruction.acknowledged_at is not None,
    }


def _reverse_on(instruction: Instruction) -> str | None:
    """For a revoked payment, the value date of its reversal. If that is its own day, it is simply not made."""
    kinds = (Instruction.Kind.PAY_EQUALISATION, Instruction.Kind.SETTLE_IN_CASH, Instruction.Kind.CLOSE_OUT)
    if not (instruction.revoked_at and instruction.effective_on and instruction.kind in kinds):
        return None
    payday = date.fromisoformat(instruction.details.get("paid_on") or str(instruction.effective_on))
    return str(not_yet_begun(payday, market_calendar(instruction.contract.market), instruction.revoked_at))
