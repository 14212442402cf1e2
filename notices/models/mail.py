from django.conf import settings
from django.db import models

from .deliveries import Delivery
from .notices import Notice


class Mail(Delivery):
    """One message to one address. It is stored first and sent afterwards, until a mail server takes or refuses it."""

    class Trouble(models.TextChoices):
        REFUSED = "refused", "Refused for good"
        GIVEN_UP = "given_up", "Given up"
        OPERATOR = "operator", "Kept until the operator acts"

    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="+")
    to = models.EmailField()
    subject = models.CharField(max_length=400)
    headers = models.JSONField(default=dict)
    # Its PDF is attached, so the message waits until the notice is published.
    notice = models.ForeignKey(Notice, models.PROTECT, null=True, related_name="deliveries")

    # Attempts that failed by the operator's fault are not counted here, so that no mail is lost to them.
    failures = models.PositiveIntegerField(default=0)
    trouble = models.CharField(max_length=10, blank=True, choices=Trouble.choices)

    class Meta:
        ordering = ["-id"]
        default_permissions = ["view"]
        indexes = [models.Index(fields=["created_at"], condition=~models.Q(trouble=""), name="mail_in_trouble")]
        verbose_name = verbose_name_plural = "mail"

    def __str__(self) -> str:
        return f"{self.subject} ({self.to})"

    @property
    def state(self) -> str:
        if self.sent_at:
            return "Sent"
        if self.trouble:
            return self.get_trouble_display()
        if self.next_attempt_at is None:
            return "Dropped"
        return "Failed, and being retried" if self.error else "Waiting"
