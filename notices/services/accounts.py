"""The desk looking after members' logins."""

from copy import copy
from datetime import datetime

from django.contrib.auth.models import Group
from django.db import transaction
from django.db.models import Q
from django.template.loader import render_to_string
from django.utils import translation
from django.utils.translation import gettext as _

from contracts.errors import InvalidRecord, Refusal
from contracts.models import Member, Operator, User
from contracts.reference.roles import MEMBER
from contracts.services.access import require
from contracts.services.records import store, validate

from ..delivery.outbox import INVITATION_LINK, post
from ..models import Mail

PERMISSION = "contracts.manage_member_logins"


@transaction.atomic
def invite_user(*, member: Member, email: str, language: str, actor: User, now: datetime) -> User:
    """Create a login for a member's user, and mail them a link to set its password. Repeat it to send a new link."""
    require(actor, PERMISSION, "invite members' users")
    email = email.strip().lower()
    user = User.objects.filter(Q(email__iexact=email) | Q(username__iexact=email)).first()
    if not member.is_active:
        raise Refusal(f"{member} is deactivated. Activate it first.")
    if user and (user.member != member or user.has_usable_password() or not user.is_active):
        raise InvalidRecord({"email": ["There is a login for this address already."]})
    if user is None:
        user = User(username=email, email=email, member=member, language=language)
        user.set_unusable_password()
        validate(user)
        store(user, None, actor=actor, now=now)
        user.groups.add(Group.objects.get(name=MEMBER))
    with translation.override(language):
        operator = Operator.current()
        subject = _("Your login at %(operator)s") % {"operator": operator}
        body = render_to_string("mail/invitation.txt", {"user": user, "operator": operator, "link": INVITATION_LINK})
    post([Mail(key=f"invitation:{user.pk}:{now.isoformat()}", user=user, to=email, subject=subject, body=body)], now)
    return user


@transaction.atomic
def set_active(*, record: User | Member, is_active: bool, actor: User, now: datetime) -> None:
    """Shut out, or let in again, a member's user or a whole firm. It holds from their very next request."""
    require(actor, PERMISSION, "deactivate members")
    if isinstance(record, User) and record.member is None:
        raise Refusal("Only an administrator changes a login of the desk.")
    stored = type(record).objects.select_for_update().get(pk=record.pk)
    record = copy(stored)
    record.is_active = is_active
    store(record, stored, actor=actor, now=now)
