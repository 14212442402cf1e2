"""What the trading and clearing systems fetch and acknowledge."""

from typing import Any

from django.shortcuts import get_object_or_404
from rest_framework import serializers as s
from rest_framework.response import Response

from events import models
from events.instructions.serialization import write_instruction
from events.services.instructions import acknowledge_instruction

from ..endpoint import PageQuery, Strict, checked, documented, narrowed, page_of
from .base import DeskEndpoint


class Instruction(s.Serializer):
    id = s.IntegerField()
    state = s.CharField(help_text="`standing` or `revoked`.")
    system = s.CharField()
    kind = s.CharField(help_text=", ".join(f"`{kind}`" for kind in models.Instruction.Kind.values))
    market = s.CharField()
    contract = s.CharField()
    effective_on = s.DateField(allow_null=True, help_text="Null while the day is still to be announced.")
    details = s.DictField()
    notice = s.CharField(help_text="The number of the notice that states it.")
    revoked_by = s.CharField(allow_null=True)
    revoked_at = s.DateTimeField(allow_null=True)
    reverse_on = s.DateField(allow_null=True, help_text="For a revoked payment, the value date of its reversal.")
    acknowledged = s.BooleanField(help_text="In its present state. A revocation is acknowledged anew.")

    def to_representation(self, instruction: models.Instruction) -> dict[str, Any]:
        return write_instruction(instruction)


class InstructionQuery(PageQuery):
    system = s.ChoiceField(models.Instruction.System.values, required=False)
    market = s.CharField(required=False, max_length=12)
    pending = s.BooleanField(required=False, help_text="True for those that are not acknowledged yet.")


class Acknowledgement(Strict):
    state = s.ChoiceField(["standing", "revoked"], help_text="The state in which it was fetched.")


class InstructionList(DeskEndpoint):
    @documented("desk_instructions_list", "Instructions, oldest first", page_of(Instruction), query=InstructionQuery)
    def get(self, request: Any) -> Response:
        wanted = self.query(InstructionQuery)
        instructions = models.Instruction.objects.select_related("contract__market")
        lookups = {"system": "system", "market": "contract__market__code", "pending": "acknowledged_at__isnull"}
        return self.page(narrowed(instructions, wanted, **lookups), wanted, Instruction)


class Acknowledge(DeskEndpoint):
    @documented(
        "desk_instructions_acknowledge",
        "Acknowledge an instruction, or its revocation",
        Instruction,
        body=Acknowledgement,
    )
    def post(self, request: Any, id: int) -> Response:
        instruction = get_object_or_404(models.Instruction, pk=id)
        return self.one(
            acknowledge_instruction(instruction=instruction, **checked(Acknowledgement, request.data), **self.acting),
            Instruction,
        )
