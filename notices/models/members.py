"""What members' users have asked for and confirmed."""

import secrets

from django.conf import settings
from django.db import models
from django.utils.translation import gettext as _

from contracts.db.triggers import append_only
from contracts.models import Company, Market, Member

from .notices import Notice


class Subscription(models.Model):
    """To a market, to a company, or with neither to whatever the user's firm holds."""

    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.CASCADE, related_name="subscriptions")
    market = models.ForeignKey(Market, models.CASCADE, null=True, related_name="+")
    company = models.ForeignKey(Company, models.CASCADE, null=True, related_name="+")

    class Meta:
        ordering = ["id"]
        default_permissions = []
        constraints = [
            models.CheckConstraint(condition=models.Q(market=None) | models.Q(company=None), name="to_one_thing")
        ]

    def __str__(self) -> str:
        return str(self.market or self.company or _("Whatever my firm holds"))


def new_feed_key() -> str:
    return secrets.token_urlsafe(24)


class FeedKey(models.Model):
    """The secret part of a user's feed addresses. Deleting it revokes them."""

    user = models.OneToOneField(settings.AUTH_USER_MODEL, models.CASCADE, related_name="feed_key")
    key = models.CharField(max_length=40, unique=True, default=new_feed_key)

    class Meta:
        default_permissions = []

    def __str__(self) -> str:
        return f"Feeds of {self.user}"


class Acknowledgement(models.Model):
    """A firm has seen a notice."""

    guards = append_only("An acknowledgement is permanent.")

    notice = models.ForeignKey(Notice, models.PROTECT, related_name="acknowledgements")
    member = models.ForeignKey(Member, models.PROTECT, related_name="acknowledgements")
    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="+")
    at = models.DateTimeField()

    class Meta:
        default_permissions = []
        constraints = [models.UniqueConstraint(fields=["notice", "member"], name="acknowledged_once")]

    def __str__(self) -> str:
        return f"{self.member} on {self.notice}"
