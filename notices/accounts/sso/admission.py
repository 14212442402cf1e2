"""Finding, linking or making the login of someone whom the provider has identified."""

import re
from dataclasses import asdict
from datetime import datetime
from typing import Any

from django.core.exceptions import ValidationError
from django.core.validators import validate_email
from django.db import transaction
from django.utils.translation import gettext as _

from contracts.errors import Refusal
from contracts.models import User
from contracts.services import audit
from contracts.services.access import require
from contracts.services.records import store, validate
from contracts.services.users import take_provider_roles

from .identity import Identity
from .links import all_links, configured


class NotAdmitted(Refusal):
    """The provider knows this person, but Exdate does not let them in."""


def admit(*, identity: Identity, now: datetime) -> Any:
    """Give the link to the person's login, whose roles now follow their groups."""
    with transaction.atomic():
        link = all_links().filter(uid=identity.sub).first() or _link(identity, now)
        link.user = User.objects.select_for_update(no_key=True).get(pk=link.user_id)
        _check(link.user)
        if link.user.member is None:
            take_provider_roles(user=link.user, roles=_roles(link.user, identity), now=now)
    # Outside the transaction, so that roles which were taken away stay away.
    if not link.user.may_use_portal:
        raise _no_role()
    return link


@transaction.atomic
def unlink(*, user: User, actor: User, now: datetime) -> bool:
    """Return whether the login was linked."""
    require(actor, "contracts.change_user", "change logins")
    was_linked = bool(all_links().filter(user=user).delete()[0])
    if was_linked:
        summary = f"Unlinked {user} from single sign-on"
        audit.record(actor=actor, now=now, action="changed", subject=user.subject, summary=summary)
    return was_linked


def _link(identity: Identity, now: datetime) -> Any:
    try:
        validate_email(identity.verified_address)
    except ValidationError:
        raise NotAdmitted(
            _("Your e-mail address is not verified at %(provider)s. Have it verified there, and try again.")
            % {"provider": configured().name}
        ) from None
    user = _login_with(identity.verified_address) or _new_login(identity, now)
    _check(user)
    if user.member is None and not _roles(user, identity):
        raise _no_role()
    if all_links().filter(user=user).exists():
        raise NotAdmitted(_("The login with your e-mail address is linked to someone else. Ask an administrator."))
    after = {"issuer": configured().issuer, "subject": identity.sub, "address": identity.verified_address}
    summary = f"Linked {user} to single sign-on"
    audit.record(actor=None, now=now, action="changed", subject=user.subject, summary=summary, after=after)
    claims = {"userinfo": asdict(identity)}
    return all_links().create(provider=configured().provider_id, uid=identity.sub, user=user, extra_data=claims)


def _login_with(address: str) -> User | None:
    # Only A to Z lose their case. Unicode's rules would take a look-alike, such as the Kelvin sign, for a letter.
    similar = User.objects.select_for_update(no_key=True).filter(email__iexact=address)
    same = [user for user in similar if user.email.encode().lower() == address.encode().lower()]
    if len(same) > 1:
        raise _address_in_use()
    return same[0] if same else None


def _new_login(identity: Identity, now: datetime) -> User:
    address = identity.verified_address.encode().lower().decode()
    user = User(username=User.normalize_username(re.sub(r"[^\w.@+-]", "_", address)), email=address)
    if User.objects.filter(username__iexact=user.username).exists():
        raise _address_in_use()
    user.set_unusable_password()
    validate(user)
    store(user, None, actor=None, now=now)
    return user


def _check(user: User) -> None:
    if not user.is_active or (user.member and not user.member.is_active):
        raise NotAdmitted(_("Your login is deactivated. Ask the desk."))
    if user.is_superuser:  # no group could take its rights away
        raise NotAdmitted(_("This login cannot use single sign-on. Log in with its password."))


def _roles(user: User, identity: Identity) -> set[str]:
    """A role for which no group is named stays as an administrator has set it."""
    held = set(user.groups.values_list("name", flat=True))
    governed = {role for role, _group in configured().roles}
    given = {role for role, group in configured().roles if group in identity.groups}
    return (held - governed) | given


def _no_role() -> NotAdmitted:
    return NotAdmitted(
        _("%(provider)s knows you, but you have no role here. Ask an administrator.") % {"provider": configured().name}
    )


def _address_in_use() -> NotAdmitted:
    return NotAdmitted(_("It is not clear which login your e-mail address belongs to. Ask an administrator."))
