"""Logins and their roles."""

from collections.abc import Iterable
from datetime import datetime

from allauth.mfa.models import Authenticator
from django.contrib.auth.models import Group
from django.db import transaction

from ..errors import InvalidRecord
from ..models import User
from ..reference.roles import ADMINISTRATOR, MEMBER
from . import audit
from .access import require
from .records import save_record, store


@transaction.atomic
def save_user(*, user: User, roles: Iterable[str], actor: User, now: datetime) -> User:
    """A user of a member firm has the member's role. Anyone else with a role works on the desk."""
    if User.objects.filter(pk=user.pk, source__isnull=False).exists():
        raise InvalidRecord({"__all__": ["A source's name is no login."]})
    desk_roles = set(roles) - {MEMBER}
    if user.member and (desk_roles or user.is_superuser):
        raise InvalidRecord({"__all__": ["A member's user cannot have a desk role: the desk sees every firm."]})
    user.is_staff = user.is_superuser or bool(desk_roles)
    save_record(record=user, actor=actor, now=now)
    _set_roles(user, {MEMBER} if user.member else desk_roles, actor, now)
    return user


@transaction.atomic
def create_first_administrator(*, username: str, password: str, now: datetime) -> User:
    """Create the first login. It has no actor, because no other login exists yet."""
    assert not User.objects.exists()
    user = User(username=username, is_staff=True)
    user.set_password(password)
    store(user, None, actor=None, now=now)
    _set_roles(user, {ADMINISTRATOR}, None, now)
    return user


@transaction.atomic
def remove_second_factor(*, user: User, actor: User | None, now: datetime) -> bool:
    """Return whether the user had one. `actor` is None on the command line, where no administrator is logged in."""
    if actor is not None:
        require(actor, "contracts.change_user", "change logins")
    removed = bool(Authenticator.objects.filter(user=user).delete()[0])
    if removed:
        audit.record(
            actor=actor, now=now, action="changed", subject=user.subject, summary=f"Removed the second factor of {user}"
        )
    return removed


@transaction.atomic
def take_provider_roles(*, user: User, roles: set[str], now: datetime) -> None:
    """Set the desk roles that single sign-on gives. No login acts here, so the audit trail names none."""
    stored = User.objects.get(pk=user.pk)
    user.is_staff = bool(roles)
    store(user, stored, actor=None, now=now)
    _set_roles(user, roles, None, now, " by single sign-on")


def _set_roles(user: User, roles: set[str], actor: User | None, now: datetime, how: str = "") -> None:
    before = set(user.groups.values_list("name", flat=True))
    if before == roles:
        return
    user.groups.set(Group.objects.filter(name__in=roles))
    audit.record(
        actor=actor,
        now=now,
        action="changed",
        subject=user.subject,
        summary=f"Set the roles of {user}{how}: {', '.join(sorted(roles)) or 'none'}",
        before={"roles": sorted(before)},
        after={"roles": sorted(roles)},
    )
