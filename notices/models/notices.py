import re

from django.conf import settings
from django.core.serializers.json import DjangoJSONEncoder
from django.db import models
from django.db.models import F, Q
from django.db.models.functions import Upper
from django.utils.translation import get_language
from django.utils.translation import gettext_lazy as _

from contracts.db.search import SubstringIndex
from contracts.db.triggers import Guard, append_only
from events.calculation.terms import Method
from events.models import Adjustment, MarketEvent
from events.results.wording import action_of_kinds

from .content import Check, Content, Facts, Gist, InputRow, LinkedWarning

_ISSUED = "OLD.state IN ('approved', 'published', 'superseded')"
_FORWARDS = "(OLD.state, NEW.state) IN (('approved', 'published'), ('published', 'superseded'))"
_PERMANENT = "An approved notice is permanent. A mistake gets a correction."


class NoticeQuerySet(models.QuerySet["Notice"]):
    def public(self) -> "NoticeQuerySet":
        """All that members may ever see."""
        return self.filter(state__in=(Notice.State.PUBLISHED, Notice.State.SUPERSEDED))

    def issued(self) -> "NoticeQuerySet":
        return self.filter(approved_at__isnull=False)

    def with_figures(self) -> "NoticeQuerySet":
        """The notices that make, correct or undo an adjustment."""
        return self.filter(Q(revision__adjustment__isnull=False) | Q(revision__replaces__isnull=False))

    def pending(self) -> "NoticeQuerySet":
        return self.filter(state__in=(Notice.State.DRAFT, Notice.State.SUBMITTED))


class Notice(models.Model):
    class Kind(models.TextChoices):
        FIRST = "first", _("First notice")
        UPDATE = "update", _("Update")
        FINAL = "final", _("Final notice")
        CORRECTION = "correction", _("Correction")
        CANCELLATION = "cancellation", _("Cancellation")
        NO_ADJUSTMENT = "no_adjustment", _("No adjustment")

    class State(models.TextChoices):
        DRAFT = "draft", _("Draft")
        SUBMITTED = "submitted", _("Submitted")
        APPROVED = "approved", _("Approved")
        PUBLISHED = "published", _("Published")
        SUPERSEDED = "superseded", _("Superseded")
        VOID = "void", _("Void")  # overtaken by a change of plan before it was approved

    guards = (
        Guard("UPDATE", _PERMANENT, "OLD.state = 'superseded'", ["superseded_by_id"]),
        Guard("DELETE", _PERMANENT, _ISSUED),
        Guard("UPDATE", _PERMANENT, f"{_ISSUED} AND NOT ({_FORWARDS})", ["state", "published_at", "sequence"]),
        Guard(
            "UPDATE",
            _PERMANENT,
            _ISSUED,
            [
                *("market_event_id", "kind", "revision_id", "number", "kept_number", "counter_id", "count"),
                *("submitted_by_id", "submitted_at", "approved_by_id", "approved_at", "issue_date"),
                *("company_name", "isin", "part_kinds", "ex_date", "reason", "lead_id", "checks"),
            ],
        ),
        Guard("UPDATE", _PERMANENT, "OLD.state = 'published'", ["published_at", "sequence"]),
    )

    market_event = models.ForeignKey(MarketEvent, models.CASCADE, related_name="notices")
    kind = models.CharField(max_length=20, choices=Kind)
    state = models.CharField(max_length=20, choices=State, default=State.DRAFT)
    revision = models.OneToOneField("Revision", models.PROTECT, null=True, related_name="+")
    # Checks are kept outside the revision, because only one that fails, and so adds a warning, needs a new review.
    checks: "models.JSONField[list[Check], list[Check]]" = models.JSONField(default=list)
    rejection = models.TextField(blank=True)
    reason = models.CharField(max_length=500, blank=True, help_text="Why a correction is made.")
    # The correction of a later event is reviewed and approved with the notice that makes it necessary.
    lead = models.ForeignKey("self", models.PROTECT, null=True, related_name="followers")
    superseded_by = models.ForeignKey("self", models.PROTECT, null=True, related_name="supersedes")
    kept_number = models.CharField(max_length=40, blank=True)

    # No submitter means that the cum-close task submitted it.
    submitted_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, null=True, related_name="+")
    submitted_at = models.DateTimeField(null=True)
    approved_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, null=True, related_name="+")
    approved_at = models.DateTimeField(null=True)
    published_at = models.DateTimeField(null=True)
    sequence = models.PositiveBigIntegerField(
        null=True, unique=True, help_text="Its place in the order of publication."
    )

    number = models.CharField(max_length=60, null=True, unique=True)  # NULL until approved, and so unique
    counter = models.ForeignKey("Counter", models.PROTECT, null=True, related_name="notices")
    count = models.PositiveIntegerField(null=True)
    issue_date = models.DateField(null=True)

    # As the notice states them, whatever the company is called later.
    company_name = models.CharField(max_length=150, blank=True)
    isin = models.CharField("ISIN", max_length=12, blank=True)
    part_kinds = models.CharField(max_length=300, blank=True, help_text="Each with a space on both sides.")
    search_text = models.TextField(blank=True)
    ex_date = models.DateField(null=True)

    objects = NoticeQuerySet.as_manager()

    class Meta:
        default_permissions = ["view"]
        permissions = [("submit_notice", "Can submit notices"), ("approve_notice", "Can approve notices")]
        indexes = [
            models.Index(fields=["-published_at", "-id"]),
            models.Index(fields=["state", "kind"]),
            models.Index(fields=["ex_date"]),
            SubstringIndex(F("search_text"), name="notice_text_search"),
            SubstringIndex(Upper("number"), name="notice_number_search"),
        ]
        constraints = [
            models.CheckConstraint(
                condition=Q(submitted_by=None) | Q(approved_by=None) | ~Q(approved_by=F("submitted_by")),
                name="approver_is_not_submitter",
            ),
            models.CheckConstraint(
                condition=Q(state__in=["draft", "submitted", "void"], number=None, approved_by=None, approved_at=None)
                | Q(
                    state__in=["approved", "published", "superseded"],
                    number__isnull=False,
                    revision__isnull=False,
                    approved_by__isnull=False,
                    approved_at__isnull=False,
                ),
                name="numbered_exactly_when_approved",
            ),
            models.UniqueConstraint(
                fields=["market_event", "kind"],
                condition=Q(state__in=["draft", "submitted"]),
                name="one_pending_notice_of_a_kind",
            ),
            models.UniqueConstraint(fields=["counter", "count"], name="each_count_once"),
        ]

    def __str__(self) -> str:
        return " ".join(filter(None, (self.get_kind_display(), self.number, "for", self.market_event.market.name)))

    @property
    def name(self) -> str:
        """As the desk says it in a sentence."""
        if self.is_move:
            return "change of ex date"
        return {"first": "first notice", "final": "final notice", "no_adjustment": "no-adjustment notice"}.get(
            self.kind, self.kind
        )

    @property
    def subject(self) -> str:
        return f"notice:{self.pk}"

    @property
    def text_subject(self) -> str:
        """Changes to what the notice says, as against steps in its approval."""
        return f"notice-text:{self.pk}"

    @property
    def is_pending(self) -> bool:
        return self.state in (self.State.DRAFT, self.State.SUBMITTED)

    @property
    def is_public(self) -> bool:
        return self.state in (self.State.PUBLISHED, self.State.SUPERSEDED)

    @property
    def current(self) -> "Revision":
        assert self.revision is not None, "Only a notice that has been submitted has a revision."
        return self.revision

    @property
    def action(self) -> str:
        return action_of_kinds(self.part_kinds.split())

    @property
    def gist(self) -> Gist:
        """The change in a sentence and its working, as approved, in the reader's language."""
        return self.current.content["gist"][get_language() or "en"]

    @property
    def is_move(self) -> bool:
        """Whether it cancels the event only to give it another ex date."""
        return self.kind == self.Kind.CANCELLATION and self.market_event.event.new_ex_date is not None

    def get_kind_display(self) -> str:  # type: ignore[no-redef]
        return str(_("Change of ex date") if self.is_move else self.Kind(self.kind).label)

    @property
    def calls_off(self) -> bool:
        return self.kind in (self.Kind.CANCELLATION, self.Kind.NO_ADJUSTMENT)

    @property
    def has_figures(self) -> bool:
        return bool(self.current.adjustment_id or self.current.replaces_id)

    @property
    def can_be_estimated(self) -> bool:
        """It announces an adjustment that is still to be made."""
        is_announcement = self.kind in (self.Kind.FIRST, self.Kind.UPDATE) and self.state == self.State.PUBLISHED
        has_terms = self.ex_date is not None or (
            is_announcement and (self.current.content["is_conditional"] or "is_date_open" in self.current.content)
        )
        return is_announcement and has_terms and self.market_event.applied_id is None and self.method is not Method.NONE

    @property
    def method(self) -> Method:
        return Method(self.current.content["request"]["method"])

    @property
    def has_ratio(self) -> bool:
        return self.method.has_ratio

    @property
    def file_stem(self) -> str:
        name = self.number or f"draft-{self.pk}"
        return re.sub(r"[^A-Za-z0-9._-]", "-", f"{self.market_event.market.code}-{name}")


class Revision(models.Model):
    """What an approver is shown, frozen: the notice's words and figures, its inputs and its warnings."""

    guards = append_only("A revision is never edited. New inputs make a new one.")

    notice = models.ForeignKey(Notice, models.PROTECT, related_name="revisions")
    number = models.PositiveIntegerField()
    created_at = models.DateTimeField()
    fingerprint = models.CharField(max_length=64)
    adjustment = models.ForeignKey(Adjustment, models.PROTECT, null=True, related_name="notice_revisions")
    replaces = models.ForeignKey(Adjustment, models.PROTECT, null=True, related_name="+")
    content: "models.JSONField[Content, Content]" = models.JSONField()
    announced: "models.JSONField[Facts, Facts]" = models.JSONField(
        help_text="The facts whose change calls for an update."
    )
    inputs: "models.JSONField[list[InputRow], list[InputRow]]" = models.JSONField(encoder=DjangoJSONEncoder)
    warnings: "models.JSONField[list[LinkedWarning], list[LinkedWarning]]" = models.JSONField()

    class Meta:
        default_permissions = []
        constraints = [models.UniqueConstraint(fields=["notice", "number"], name="one_of_each_notice_revision")]

    def __str__(self) -> str:
        return f"revision {self.number}"

    @property
    def subjects(self) -> set[str]:
        return {subject for row in self.inputs for subject in row["subjects"]}


class Counter(models.Model):
    """The last count given. Its key is a number pattern with its date filled in, or the name of a feed."""

    key = models.CharField(max_length=60, primary_key=True)
    last = models.PositiveIntegerField(default=0)

    class Meta:
        default_permissions = []

    def __str__(self) -> str:
        return self.key
