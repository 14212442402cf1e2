from django.contrib import admin, messages
from django.db.models import QuerySet
from django.http import HttpRequest
from django.urls import reverse
from django.utils import timezone
from django.utils.formats import localize
from django.utils.html import format_html

from contracts.admin.base import HappenedFilter, ReadOnlyAdmin, acting

from ..models import Instruction
from ..services.instructions import acknowledge_instruction


class AcknowledgedFilter(HappenedFilter):
    words = ("Not acknowledged", "Acknowledged")


@admin.register(Instruction)
class InstructionAdmin(ReadOnlyAdmin):
    when_empty = "There are no instructions yet. Approving a notice issues them."
    actions = ["acknowledge"]
    list_display = ["day", "contract", "task", "system", "notice", "status"]
    list_display_links = None
    fields = ["day", "contract", "kind", "particulars", "system", "notice", "issued_at", "status", "acknowledgement"]
    list_filter = ["system", ("acknowledged_at", AcknowledgedFilter), "kind"]
    list_select_related = ["contract"]
    search_fields = ["=contract__code", "notice", "contract__company__name"]
    search_help_text = "A contract code, a company or a notice’s number"
    ordering = ["-id"]

    def has_acknowledge_permission(self, request: HttpRequest) -> bool:
        return request.user.has_perm("events.acknowledge_instruction")

    @admin.action(description="Acknowledge for the system", permissions=["acknowledge"])
    def acknowledge(self, request: HttpRequest, queryset: QuerySet[Instruction]) -> None:
        for instruction in queryset:
            acknowledge_instruction(instruction=instruction, state=instruction.state, **acting(request))
        messages.success(request, f"Acknowledged {len(queryset)}.")

    @admin.display(description="Day", ordering="effective_on")
    def day(self, instruction: Instruction) -> str:
        return str(localize(instruction.effective_on)) if instruction.effective_on else "To be announced"

    @admin.display(description="Instruction", ordering="kind")
    def task(self, instruction: Instruction) -> str:
        return format_html(
            '<a href="{}">{}</a><div class="quiet">{}</div>',
            reverse("admin:events_instruction_change", args=[instruction.pk]),
            instruction.get_kind_display(),
            instruction.particulars,
        )

    @admin.display(description="Acknowledged")
    def acknowledgement(self, instruction: Instruction) -> str:
        if not instruction.acknowledged_at:
            return "Not yet"
        return f"{localize(timezone.localtime(instruction.acknowledged_at))}, by {instruction.acknowledged_by}"

    def status(self, instruction: Instruction) -> str:
        state = f"Revoked by {instruction.revoked_by}" if instruction.revoked_at else "Standing"
        return f"{state}, {'acknowledged' if instruction.acknowledged_at else 'not acknowledged'}"
