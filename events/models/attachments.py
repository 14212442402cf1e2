"""The documents that an event was entered from."""

from django.db import models

from .events import Event

MAX_ATTACHMENT_BYTES = 10 * 1024 * 1024


class Attachment(models.Model):
    """A file that is or was the event's attachment. A replaced one stays, since an approver may have relied on it."""

    event = models.ForeignKey(Event, models.CASCADE, related_name="attachments")
    name = models.CharField(max_length=200)
    sha256 = models.CharField("SHA-256", max_length=64)
    content = models.BinaryField()

    class Meta:
        default_permissions = []
        constraints = [models.UniqueConstraint(fields=["event", "sha256"], name="each_attachment_once")]

    def __str__(self) -> str:
        return self.name
