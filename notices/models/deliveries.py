import uuid

from django.db import models


class Delivery(models.Model):
    """What the outbox holds. It is stored with the change that it reports, and sent afterwards, at least once."""

    # What it is about. Storing the same one again has no effect, so nobody is told twice.
    key = models.CharField(max_length=200, unique=True)
    message_id = models.UUIDField(default=uuid.uuid4, help_text="The same on every attempt.")
    created_at = models.DateTimeField("written")
    body = models.TextField()

    attempts = models.PositiveIntegerField(default=0)
    next_attempt_at = models.DateTimeField(null=True, db_index=True)
    sent_at = models.DateTimeField(null=True)
    error = models.TextField("last error", blank=True)

    class Meta:
        abstract = True
