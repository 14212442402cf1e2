"""The inbox. An `Announcement` is a document as it came, and it has an `InboxItem` for each event that it states."""

from datetime import date
from functools import cached_property

from django.conf import settings
from django.db import models
from django.db.models import Q

from contracts.db.triggers import Guard, append_only
from contracts.db.unions import any_of
from contracts.models import Company

from ..announcements.reading import Function, StatedEvent
from .events import Event


class Announcement(models.Model):
    guards = append_only("An announcement is kept as it came.")

    name = models.CharField(max_length=200)
    content = models.BinaryField()
    sha256 = models.CharField("SHA-256", max_length=64, unique=True)
    received_at = models.DateTimeField(db_index=True)
    received_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="+")
    # The reading is kept too, so that a later release's readers cannot change what an approver was shown.
    format = models.CharField(max_length=60, blank=True)
    text = models.TextField(blank=True)
    problem = models.TextField("why it could not be read", blank=True)

    class Meta:
        ordering = ["-id"]
        default_permissions = ["add", "view"]

    def __str__(self) -> str:
        return self.name

    @property
    def subject(self) -> str:
        return f"announcement:{self.pk}"


class InboxItemQuerySet(models.QuerySet["InboxItem"]):
    def shown(self) -> "InboxItemQuerySet":
        """With the document's name and sender, but not its content, which can be long."""
        related = self.select_related("announcement__received_by", "decided_by", "replaced_by")
        return related.defer("announcement__content", "announcement__text")

    def latest_versions(self) -> "InboxItemQuerySet":
        """To dismiss a replacement or a cancellation brings back what it replaced."""
        return self.filter(Q(replaced_by=None) | Q(replaced_by__state=InboxItem.State.DISMISSED))

    def standing(self) -> "InboxItemQuerySet":
        """What an event is held against."""
        return self.latest_versions().filter(state__in=(InboxItem.State.OPEN, InboxItem.State.ACCEPTED))

    def about(self, company: Company) -> "InboxItemQuerySet":
        former = company.former_identities.values("isin")
        ways = (Q(company=company), Q(company=None, isin=company.isin), Q(company=None, isin__in=former))
        return self.filter(any_of(*map(InboxItem.objects.filter, ways)))


class InboxItem(models.Model):
    """One event that a document states, and what the desk did with it. A document that states none has one too."""

    guards = (
        Guard("UPDATE", "What an announcement states cannot be changed.", columns=["announcement_id", "reading"]),
        Guard("DELETE", "An announcement stays in the inbox."),
    )

    class State(models.TextChoices):
        OPEN = "open"
        ACCEPTED = "accepted"
        DISMISSED = "dismissed"
        REPEAT = "repeat"
        NO_EVENT = "no_event"

    announcement = models.ForeignKey(Announcement, models.PROTECT, related_name="items")
    reading = models.JSONField(null=True)
    reference = models.CharField(max_length=100, blank=True, db_index=True)

    # Where it is filed. A cancellation, or the second half of a rights issue, takes these from the item it belongs to.
    isin = models.CharField("ISIN", max_length=12, blank=True, db_index=True)
    company = models.ForeignKey(Company, models.SET_NULL, null=True, related_name="+")  # if no ISIN tells
    day: "models.DateField[date | None, date | None]" = models.DateField(null=True)
    event = models.ForeignKey(Event, models.SET_NULL, null=True, related_name="inbox_items")
    arrived_unlisted = models.BooleanField(default=False)
    replaced_by = models.ForeignKey("self", models.PROTECT, null=True, related_name="replaces")
    repeats = models.ForeignKey("self", models.PROTECT, null=True, related_name="repeated_by")

    state = models.CharField(max_length=10, choices=State, default=State.OPEN, db_index=True)
    decided_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, null=True, related_name="+")
    decided_at = models.DateTimeField(null=True, db_index=True)
    reason = models.CharField("dismissed because", max_length=500, blank=True)

    objects = InboxItemQuerySet.as_manager()

    class Meta:
        ordering = ["id"]
        default_permissions = ["change", "view"]
        verbose_name = "item in the inbox"
        verbose_name_plural = "inbox"

    def __str__(self) -> str:
        """Such as "MT564 DV2015-17 from BANKDEFF"."""
        stated, document = self.stated, self.announcement
        name = f"{document.format} {self.reference}" if self.reference else f"“{document.name}” (no. {document.pk})"
        return f"{name} from {stated.sender}" if stated.sender else name

    @property
    def subject(self) -> str:
        return f"inboxitem:{self.pk}"

    @cached_property
    def stated(self) -> StatedEvent:
        return StatedEvent.from_json(self.reading) if self.reading else StatedEvent()

    @property
    def is_cancellation(self) -> bool:
        return self.stated.function is Function.CANCEL

    @property
    def is_replaced(self) -> bool:
        return self.replaced_by is not None and self.replaced_by.state != self.State.DISMISSED
