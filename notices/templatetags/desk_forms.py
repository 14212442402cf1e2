"""What every form that changes an input carries."""

from typing import Any

from django import template

from contracts.admin.form_guard import FIELD

from ..review.four_eyes import approvable_only_by

register = template.Library()
# The admin's own forms for the records that notices rest on.
_INPUTS = ("company", "contract", "series", "closingprice", "dividend", "referencerate", "market", "operator")


@register.inclusion_tag("desk/parts/form_guard.html", takes_context=True)
def form_guard(context: Any, company_id: int | None = None) -> dict[str, Any]:
    """Its records' version, and a warning if saving it would leave nobody able to approve."""
    request, options = context["request"], context.get("opts")
    guard = getattr(request, "form_guard", None)
    changes_an_input = options is None or (options.model_name in _INPUTS and context.get("has_change_permission", True))
    events = approvable_only_by(request.user, guard.company_id if guard else company_id) if changes_an_input else []
    return {"field": FIELD, "guard": guard, "events": events}
