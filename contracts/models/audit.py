from django.conf import settings
from django.core.serializers.json import DjangoJSONEncoder
from django.db import models

from ..db.triggers import append_only


class AuditEntry(models.Model):
    guards = append_only("The audit trail cannot be changed.")

    at = models.DateTimeField("when", db_index=True)
    # No actor means a scheduled task.
    actor = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, null=True, related_name="+")
    action = models.CharField(max_length=30)
    subject = models.CharField(max_length=100, db_index=True)
    summary = models.TextField("what")
    company = models.ForeignKey("contracts.Company", models.PROTECT, null=True, related_name="+")
    before = models.JSONField(null=True, encoder=DjangoJSONEncoder)
    after = models.JSONField(null=True, encoder=DjangoJSONEncoder)

    class Meta:
        ordering = ["-id"]
        default_permissions = ["view"]
        verbose_name = "audit entry"
        verbose_name_plural = "audit trail"

    def __str__(self) -> str:
        return self.summary

    @property
    def who(self) -> str:
        return str(self.actor) if self.actor else "Exdate"


class Confirmation(models.Model):
    """A second person has seen a change, so that it no longer bars its author from approving."""

    guards = append_only("A confirmation is permanent.")

    entry = models.OneToOneField(AuditEntry, models.PROTECT, related_name="confirmation")
    # The audit entry that says who confirmed it, and when.
    record = models.ForeignKey(AuditEntry, models.PROTECT, related_name="confirmed")

    class Meta:
        default_permissions = []

    def __str__(self) -> str:
        return f"Confirmation of audit entry {self.entry_id}"
