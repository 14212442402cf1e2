"""What a new desk has yet to set up."""

from django import template

from contracts.models import Member, Operator, Series, User
from contracts.reference.roles import ANALYST, APPROVER

register = template.Library()


def _has_login(role: str) -> bool:
    return User.objects.filter(groups__name=role, is_active=True).exists()


@register.simple_tag
def missing_setup() -> list[str]:
    done = {
        "operator": Operator.objects.exists(),
        "logins": _has_login(ANALYST) and _has_login(APPROVER),
        "members": Member.objects.exists(),
        "series": Series.objects.exists(),
    }
    return [step for step, is_done in done.items() if not is_done]
