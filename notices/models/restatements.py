"""A change to issued cash, waiting for its second pair of eyes."""

from typing import TypedDict

from django.conf import settings
from django.db import models
from django.db.models import Q

from contracts.db.triggers import Guard
from events.models import MarketEvent

from .cash import CashIssue
from .content import LinkedWarning
from .notices import Notice

_PERMANENT = "An approved restatement is permanent."


class FirmDifference(TypedDict):
    member: str
    name: str
    issued: str
    restated: str
    difference: str


class Change(TypedDict):
    """An input that differs from the one on which cash was issued."""

    what: str
    old: str
    new: str


class MarketBalance(TypedDict):
    paid: str
    received: str
    net: str
    unbalanced_series: int


class RestatementContent(TypedDict):
    currency: str
    firms: list[FirmDifference]
    changes: list[Change]  # the first few
    change_count: int
    balance: MarketBalance
    entries: list[int]  # the audit entries that made the changes


class RestatementQuerySet(models.QuerySet["Restatement"]):
    def shown(self) -> "RestatementQuerySet":
        """One that became void is of interest only to the audit trail."""
        return self.exclude(state=Restatement.State.VOID).select_related("notice", "market_event__market")


class Restatement(models.Model):
    class State(models.TextChoices):
        SUBMITTED = "submitted"
        APPROVED = "approved"
        REJECTED = "rejected"
        VOID = "void"  # the inputs were put back, or a correction overtook it

    guards = (
        Guard("UPDATE", _PERMANENT, "OLD.state = 'approved'"),
        Guard("DELETE", _PERMANENT, "OLD.state = 'approved'"),
    )

    market_event = models.ForeignKey(MarketEvent, models.PROTECT, related_name="restatements")
    notice = models.ForeignKey(Notice, models.PROTECT, related_name="restatements")
    state = models.CharField(max_length=10, choices=State, default=State.SUBMITTED, db_index=True)
    revision = models.PositiveIntegerField(default=1)
    fingerprint = models.CharField(max_length=64)
    content: "models.JSONField[RestatementContent, RestatementContent]" = models.JSONField()
    warnings: "models.JSONField[list[LinkedWarning], list[LinkedWarning]]" = models.JSONField()
    submitted_at = models.DateTimeField()
    rejection = models.TextField(blank=True)
    approved_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, null=True, related_name="+")
    approved_at = models.DateTimeField(null=True)
    issue = models.OneToOneField(CashIssue, models.PROTECT, null=True, related_name="restatement")

    objects = RestatementQuerySet.as_manager()

    class Meta:
        ordering = ["-id"]
        default_permissions = ["view"]
        constraints = [
            models.UniqueConstraint(
                fields=["market_event"], condition=Q(state__in=["submitted", "rejected"]), name="one_open_restatement"
            ),
            models.CheckConstraint(
                condition=Q(state="approved", approved_by__isnull=False, issue__isnull=False)
                | (~Q(state="approved") & Q(approved_by=None, issue=None)),
                name="issued_exactly_when_approved",
            ),
        ]

    def __str__(self) -> str:
        return f"Restatement {self.pk} of {self.notice.number}"

    @property
    def subject(self) -> str:
        return f"restatement:{self.pk}"


OPEN_STATES = (Restatement.State.SUBMITTED, Restatement.State.REJECTED)
