"""The secrets of second factors and webhooks are stored encrypted, under keys that are not in the database."""

import base64
from collections.abc import Callable
from datetime import datetime
from typing import Any

from allauth.mfa.models import Authenticator
from cryptography.fernet import Fernet, InvalidToken, MultiFernet
from cryptography.hazmat.primitives.hashes import SHA256
from cryptography.hazmat.primitives.kdf.hkdf import HKDF
from django.conf import settings
from django.db import transaction

from contracts.errors import Refusal
from contracts.models import User
from contracts.services import audit
from contracts.services.access import require

from ..models import Webhook

ADVICE = (
    "Add the key that it was encrypted with, which may be an earlier EXDATE_SECRET_KEY, to EXDATE_SECOND_FACTOR_KEYS. "
    "If that key is lost, run `exdate reset_second_factor NAME`."
)


class UnreadableSecret(Refusal):
    """No key that is set opens a stored secret."""


def encrypt(text: str) -> str:
    return _keys().encrypt(text.encode()).decode()


def decrypt(stored: str) -> str:
    try:
        return _keys().decrypt(stored.encode()).decode()
    except InvalidToken:
        raise UnreadableSecret(f"A second factor cannot be decrypted. {ADVICE}") from None


def with_secrets(data: dict[str, Any], change: Callable[[str], str]) -> dict[str, Any]:
    """An authenticator's data with `change` applied to the app's secret, or to the seed of the recovery codes."""
    return {name: change(value) if name in ("secret", "seed") else value for name, value in data.items()}


def unreadable_logins() -> list[str]:
    names = set()
    for name, data in Authenticator.objects.values_list("user__username", "data"):
        try:
            with_secrets(data, decrypt)
        except UnreadableSecret:
            names.add(name)
    return sorted(names)


def unreadable_webhooks() -> list[int]:
    keys = []
    for key, secret in Webhook.objects.filter(removed_at=None).values_list("pk", "secret"):
        try:
            decrypt(secret)
        except UnreadableSecret:
            keys.append(key)
    return keys


@transaction.atomic
def rotate(*, actor: User, now: datetime) -> int:
    """Encrypt every secret afresh with the first key, or none of them. Return how many logins have one."""
    require(actor, "contracts.change_user", "change logins")
    authenticators = list(Authenticator.objects.select_for_update().order_by("pk"))
    if names := unreadable_logins():
        raise UnreadableSecret(f"Nothing was changed: no key opens the second factor of {', '.join(names)}. {ADVICE}")
    webhooks = list(Webhook.objects.filter(removed_at=None).select_for_update(no_key=True))
    if keys := unreadable_webhooks():
        raise UnreadableSecret(f"Nothing was changed: no key opens the secret of webhook {keys[0]}. Add its key.")
    for webhook in webhooks:
        webhook.secret = encrypt(decrypt(webhook.secret))
        webhook.earlier_secret = webhook.earlier_secret and encrypt(decrypt(webhook.earlier_secret))
        webhook.save(update_fields=["secret", "earlier_secret"])
    for authenticator in authenticators:
        authenticator.data = with_secrets(authenticator.data, lambda stored: encrypt(decrypt(stored)))
        authenticator.save(update_fields=["data"])
    logins = len({authenticator.user_id for authenticator in authenticators})
    summary = "Encrypted every second factor with the current key"
    audit.record(
        actor=actor, now=now, action="changed", subject=actor.subject, summary=summary, after={"logins": logins}
    )
    return logins


def _keys() -> MultiFernet:
    """The first encrypts, and any decrypts. The secret key comes last, so it serves where no other is set."""
    return MultiFernet([_fernet(key) for key in (*settings.SECOND_FACTOR_KEYS, settings.SECRET_KEY)])


def _fernet(key: str) -> Fernet:
    # Stored secrets depend on this derivation, so it must never change.
    derivation = HKDF(SHA256(), length=32, salt=None, info=b"exdate second factor")
    return Fernet(base64.urlsafe_b64encode(derivation.derive(key.encode(errors="surrogateescape"))))
