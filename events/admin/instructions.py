from django.contrib import admin, messages
from django.db.models import QuerySet
from django.http import HttpRequest

from contracts.admin.base import ReadOnlyAdmin, acting

from ..models import Instruction
from ..services.instructions import acknowledge_instruction


@admin.register(Instruction)
class InstructionAdmin(ReadOnlyAdmin):
    actions = ["acknowledge"]
    list_display = ["id", "effective_on", "contract", "kind", "particulars", "system", "notice", "status"]
    list_filter = ["system", ("acknowledged_at", admin.EmptyFieldListFilter), "kind"]
    list_select_related = ["contract"]
    search_fields = ["=contract__code", "notice", "contract__company__name"]
    ordering = ["-id"]

    def has_acknowledge_permission(self, request: HttpRequest) -> bool:
        return request.user.has_perm("events.acknowledge_instruction")

    @admin.action(description="Acknowledge for the system", permissions=["acknowledge"])
    def acknowledge(self, request: HttpRequest, queryset: QuerySet[Instruction]) -> None:
        for instruction in queryset:
            acknowledge_instruction(instruction=instruction, state=instruction.state, **acting(request))
        messages.success(request, f"Acknowledged {len(queryset)}.")

    def status(self, instruction: Instruction) -> str:
        state = f"Revoked by {instruction.revoked_by}" if instruction.revoked_at else "Standing"
        return f"{state}, {'acknowledged' if instruction.acknowledged_at else 'not acknowledged'}"
