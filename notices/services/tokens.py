"""API tokens, which only their owner makes and revokes."""

from datetime import datetime, timedelta

from django.db import transaction
from knox.models import AuthToken

from contracts.errors import NotAllowed
from contracts.models import User
from contracts.services import audit

from ..models import TokenGrant


@transaction.atomic
def create_token(*, name: str, days: int, can_write: bool, actor: User, now: datetime) -> str:
    """Gives the token's text, which cannot be had again."""
    if actor.is_source:
        raise NotAllowed("A source's name is no login, and can hold no token.")
    if can_write and not actor.is_staff:
        raise NotAllowed("Only the desk's tokens can write.")
    AuthToken.objects.filter(user=actor, expiry__lt=now).delete()
    token, text = AuthToken.objects.create(actor, timedelta(days=days))
    TokenGrant.objects.create(token=token, name=name, can_write=can_write)
    after = {"name": name, "can_write": can_write, "expires": token.expiry}
    audit.record(
        actor=actor, now=now, action="added", subject=actor.subject, summary=f"Made the API token “{name}”", after=after
    )
    return str(text)


@transaction.atomic
def revoke_token(*, grant_id: int, actor: User, now: datetime) -> None:
    for grant in TokenGrant.objects.filter(pk=grant_id, token__user=actor):
        grant.token.delete()
        summary = f"Revoked the API token “{grant}”"
        audit.record(
            actor=actor, now=now, action="removed", subject=actor.subject, summary=summary, before={"name": grant.name}
        )
