"""The ledger. A statement explains, and cash entries are what a member books.

Each `CashIssue` takes an event's cash on one market from what stood before to what is right now. It reverses the
entries that no longer hold, adds the new ones, and gives each firm that it touches a new `StatementVersion`.
Nothing here is ever edited, except that an entry gets its place in the feed when its notice is published.
"""

from typing import Any

from django.conf import settings
from django.db import models
from django.db.models import Q
from django.utils.translation import gettext_lazy as _

from contracts.db.decimals import FigureField
from contracts.db.triggers import Guard, append_only
from contracts.models import Contract, Member, Position
from events.models import MarketEvent

from .notices import Notice

_PERMANENT = "Issued cash is permanent. It is followed by another entry, and never changed."


class CashIssue(models.Model):
    class Cause(models.TextChoices):
        NOTICE = "notice"
        MARGIN = "margin"
        RESTATEMENT = "restatement"

    guards = append_only(_PERMANENT)

    market_event = models.ForeignKey(MarketEvent, models.PROTECT, related_name="cash_issues")
    notice = models.ForeignKey(Notice, models.PROTECT, related_name="cash_issues")
    cause = models.CharField(max_length=12, choices=Cause)
    issued_at = models.DateTimeField(db_index=True)
    # By series id, the ex date's settlement prices on which margin stands from this issue on.
    ex_prices: "models.JSONField[dict[str, str], dict[str, str]]" = models.JSONField()
    historic = models.BooleanField(default=False, help_text="It was published before there was a ledger.")

    class Meta:
        ordering = ["id"]
        default_permissions = []

    def __str__(self) -> str:
        return f"Cash issue {self.pk}"

    @property
    def subject(self) -> str:
        return f"cash:{self.pk}"


class StatementVersion(models.Model):
    """The positions on which a firm's statement on a notice was issued."""

    guards = append_only(_PERMANENT)

    issue = models.ForeignKey(CashIssue, models.PROTECT, related_name="versions")
    notice = models.ForeignKey(Notice, models.PROTECT, related_name="statement_versions", db_index=False)
    member = models.ForeignKey(Member, models.PROTECT, related_name="statement_versions")
    number = models.PositiveIntegerField()
    # By contract id, rows of series id, account, long and short.
    positions: "models.JSONField[dict[str, list[list[Any]]], dict[str, list[list[Any]]]]" = models.JSONField()

    class Meta:
        ordering = ["id"]
        default_permissions = []
        constraints = [models.UniqueConstraint(fields=["notice", "member", "number"], name="one_of_each_version")]

    def __str__(self) -> str:
        return f"Version {self.number} for {self.member}"


class CashEntryQuerySet(models.QuerySet["CashEntry"]):
    def public(self) -> "CashEntryQuerySet":
        return self.filter(sequence__isnull=False)

    def standing(self) -> "CashEntryQuerySet":
        """The entries that neither reverse another nor have been reversed. They sum to the same as all."""
        return self.filter(reverses=None, reversal=None)


class CashEntry(models.Model):
    """One amount for one firm, account, contract and kind. Positive is received."""

    class Kind(models.TextChoices):
        EQUALISATION = "equalisation", _("Equalisation")
        VARIATION_MARGIN = "variation_margin", _("Variation margin")
        CLOSE_OUT = "close_out", _("Close-out")

    FIXED = (
        *("id", "issue_id", "market_event_id", "notice_id", "member_id", "account", "contract_id", "kind"),
        *("currency", "amount", "value_date", "reverses_id", "historic"),
    )
    guards = (
        Guard("DELETE", _PERMANENT),
        Guard("UPDATE", _PERMANENT, "OLD.sequence IS NOT NULL"),
        Guard("UPDATE", _PERMANENT, columns=FIXED),
    )

    issue = models.ForeignKey(CashIssue, models.PROTECT, related_name="entries")
    market_event = models.ForeignKey(MarketEvent, models.PROTECT, related_name="cash_entries")
    notice = models.ForeignKey(Notice, models.PROTECT, related_name="cash_entries")
    member = models.ForeignKey(Member, models.PROTECT, related_name="cash_entries", db_index=False)
    account = models.CharField(max_length=12, choices=Position.Account)
    contract = models.ForeignKey(Contract, models.PROTECT, related_name="+")
    kind = models.CharField(max_length=20, choices=Kind)
    currency = models.CharField(max_length=3)
    amount = FigureField(decimal_places=2)
    value_date = models.DateField()
    reverses = models.OneToOneField("self", models.PROTECT, null=True, related_name="reversal")
    historic = models.BooleanField(default=False, help_text="Members had booked it before there was a ledger.")
    sequence = models.PositiveBigIntegerField(null=True, unique=True, help_text="Its place in the feed.")
    published_at = models.DateTimeField(null=True)

    objects = CashEntryQuerySet.as_manager()

    class Meta:
        ordering = ["id"]
        default_permissions = ["view"]
        verbose_name_plural = "cash entries"
        indexes = [
            models.Index(fields=["member", "sequence"]),
            models.Index(fields=["member", "value_date"]),
            models.Index(fields=["member", "published_at"]),
        ]
        constraints = [models.CheckConstraint(condition=~Q(amount=0), name="entry_has_an_amount")]

    def __str__(self) -> str:
        return f"Cash entry {self.pk}"


class PositionsShown(models.Model):
    """An approver has opened a notice's review, which showed the positions and changes up to this audit entry."""

    notice = models.ForeignKey(Notice, models.CASCADE, related_name="+")
    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.CASCADE, related_name="+")
    up_to = models.PositiveBigIntegerField()

    class Meta:
        default_permissions = []
        constraints = [models.UniqueConstraint(fields=["notice", "user"], name="shown_once")]

    def __str__(self) -> str:
        return f"Positions of {self.notice} shown to {self.user}"


class CashWatch(models.Model):
    """When an event's cash was last compared with its inputs (see `services.cash_watch`). It only saves work."""

    market_event = models.OneToOneField(MarketEvent, models.CASCADE, related_name="+")
    mark = models.CharField(max_length=50)

    class Meta:
        default_permissions = []

    def __str__(self) -> str:
        return self.mark
