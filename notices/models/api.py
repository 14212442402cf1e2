from django.conf import settings
from django.db import models

from events.models import Event


class TokenGrant(models.Model):
    """What an API token is called and may do. The token itself is only stored as a hash."""

    token = models.OneToOneField("knox.AuthToken", models.CASCADE, related_name="grant")
    name = models.CharField(max_length=60)
    can_write = models.BooleanField()

    class Meta:
        default_permissions = []

    def __str__(self) -> str:
        return self.name


class EventRequest(models.Model):
    """A request that entered an event, by which a retry of it is known."""

    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.CASCADE, related_name="+")
    key = models.CharField(max_length=64, help_text="SHA-256 of the caller's key, or else of what was sent.")
    fingerprint = models.CharField(max_length=64)
    event = models.ForeignKey(Event, models.CASCADE, related_name="+")

    class Meta:
        default_permissions = []
        constraints = [models.UniqueConstraint(fields=["user", "key"], name="one_event_a_key")]

    def __str__(self) -> str:
        return self.key
