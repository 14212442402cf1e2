"""Secrets and signatures as the Standard Webhooks specification has them."""

import base64
import hmac
import secrets
from datetime import datetime

from ...accounts.encryption import decrypt
from ...models import WebhookDelivery

_PREFIX = "whsec_"


def new_secret() -> str:
    return _PREFIX + base64.b64encode(secrets.token_bytes(32)).decode()


def headers_for(delivery: WebhookDelivery, now: datetime) -> dict[str, str]:
    webhook, timestamp = delivery.webhook, str(int(now.timestamp()))
    stored = [webhook.secret]
    if webhook.earlier_secret_until and now < webhook.earlier_secret_until:
        stored.append(webhook.earlier_secret)
    signed = f"{delivery.public_id}.{timestamp}.{delivery.body}".encode()
    return {
        "content-type": "application/json",
        "user-agent": "Exdate",
        "webhook-id": delivery.public_id,
        "webhook-timestamp": timestamp,
        "webhook-signature": " ".join(_signature(decrypt(secret), signed) for secret in stored),
    }


def _signature(secret: str, signed: bytes) -> str:
    key = base64.b64decode(secret.removeprefix(_PREFIX))
    return "v1," + base64.b64encode(hmac.digest(key, signed, "sha256")).decode()
