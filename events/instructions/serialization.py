"""An instruction as the trading and clearing systems fetch it."""

from typing import Any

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
        "acknowledged": instruction.acknowledged_at is not None,
    }
