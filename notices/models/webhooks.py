import hashlib
from urllib.parse import urlsplit

from django.db import models
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from contracts.models import Member
from events.models import Instruction

from .deliveries import Delivery


class Webhook(models.Model):
    """An address that hears of news: a member firm's, or that of the trading or the clearing system."""

    member = models.ForeignKey(Member, models.PROTECT, null=True, related_name="webhooks")
    system = models.CharField(max_length=10, blank=True, choices=Instruction.System.choices)
    url = models.CharField(_("Address"), max_length=500)
    # Both are encrypted. The earlier one signs too for a while, so that a receiver can change over.
    secret = models.TextField()
    earlier_secret = models.TextField(blank=True)
    earlier_secret_until = models.DateTimeField(null=True)
    failing_since = models.DateTimeField(null=True)
    switched_off_at = models.DateTimeField(null=True)
    removed_at = models.DateTimeField(null=True)

    class Meta:
        ordering = ["id"]
        default_permissions = ["view", "change"]
        constraints = [
            models.CheckConstraint(
                condition=models.Q(member__isnull=True) ^ models.Q(system=""), name="a_firms_or_a_systems_webhook"
            )
        ]

    def __str__(self) -> str:
        return self.url

    @property
    def host(self) -> str:
        return urlsplit(self.url).netloc

    @property
    def subject(self) -> str:
        return f"webhook:{self.pk}"

    @property
    def on_record(self) -> dict[str, object]:
        """What never changes. An address may hold a token of its own, so the audit trail has only its hash."""
        return {"member": self.member_id, "system": self.system, "url": hashlib.sha256(self.url.encode()).hexdigest()}


class WebhookDelivery(Delivery):
    class Kind(models.TextChoices):
        NOTICE = "notice.published", _("A notice is published")
        CASH = "cash.issued", _("Cash entries are issued")
        INSTRUCTIONS = "instructions.changed", _("Instructions are issued or revoked")
        TEST = "test", _("Test")

    webhook = models.ForeignKey(Webhook, models.PROTECT, related_name="deliveries")
    kind = models.CharField(max_length=20, choices=Kind.choices)

    class Meta:
        ordering = ["-id"]
        default_permissions = []

    def __str__(self) -> str:
        return self.public_id

    @property
    def public_id(self) -> str:
        return f"msg_{self.message_id.hex}"

    @property
    def state(self) -> str:
        if self.next_attempt_at:
            return gettext("Failed, and being retried") if self.error else gettext("Waiting")
        return gettext("Accepted by the receiver") if self.sent_at else gettext("Not delivered")
