"""What every service does first: check the actor, and queue behind other work on the same company."""

from collections.abc import Iterable

from django.db import transaction
from django.db.models import Q, QuerySet

from ..errors import NotAllowed
from ..models import Company, User
from .signals import inputs_changed


def require(actor: User, permission: str, action: str) -> None:
    if permission not in actor.lent_rights and not (actor.is_staff and actor.has_perm(permission)):
        raise NotAllowed(f"The roles of {actor} do not allow them to {action}. An administrator gives roles.")


def with_families(company_ids: Iterable[int]) -> QuerySet[Company]:
    """These companies, and those whose shares meet theirs in a contract."""
    named = Company.objects.filter(pk__in=set(company_ids))
    return Company.objects.filter(Q(pk__in=named.values("pk")) | Q(family__in=named.values("family")))


def lock_companies(company_ids: Iterable[int]) -> None:
    """Hold these companies until the transaction ends. Always in key order, so that nobody deadlocks."""
    companies = with_families(company_ids).order_by("pk")
    list(companies.select_for_update(no_key=True).values_list("pk"))


def announce_change(company_ids: Iterable[int] | None) -> None:
    changed = None if company_ids is None else sorted(set(company_ids))
    transaction.on_commit(lambda: inputs_changed.send(None, company_ids=changed), robust=True)
