"""The inbox: bringing announcements in, reading them, and accepting or dismissing what they state."""

from typing import Any

from django.db import transaction
from django.http import FileResponse
from django.shortcuts import get_object_or_404
from django.utils import timezone
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers as s
from rest_framework.parsers import MultiPartParser
from rest_framework.response import Response

from contracts.errors import InvalidRecord
from contracts.models import Company
from events import models
from events.announcements.reader import LARGEST_FILE
from events.forms.inbox import name_for_pasted
from events.inputs.inbox import set_aside_items, waiting_items
from events.inputs.inbox_cases import case_of
from events.services.inbox import assign_item, dismiss_item, receive_announcement, restore_item

from ...rendering.attachments import download
from ...review.inbox_questions import doubts_in
from ...review.sources import ShownItem
from ...services.inbox import accept_item, close_cancellation, open_case
from ..endpoint import MEGABYTE, ExactJson, PageQuery, Strict, checked, documented, narrowed, page_of
from .base import DeskEndpoint
from .events import EventChange, found, with_changes


class NewAnnouncement(Strict):
    file = s.FileField(required=False, help_text=f"Up to {LARGEST_FILE // 1_000_000} MB.")
    text = s.CharField(required=False, trim_whitespace=False, help_text="In place of a file.")
    name = s.CharField(required=False, max_length=200)

    def validate(self, given: dict[str, Any]) -> dict[str, Any]:
        if ("file" in given) == ("text" in given):
            raise s.ValidationError("Give either a file or a text.")
        return given


class Acceptance(EventChange):
    """Each field of an event that is given takes the place of the proposal's."""

    submit = s.BooleanField(default=False, help_text="Also submit the notices that the event calls for.")
    version = s.CharField(required=False, max_length=2000, help_text="The proposal's. A stale one is refused.")
    apart = s.BooleanField(default=False, help_text="It is not the like event on another day, but one of its own.")


class Dismissal(Strict):
    reason = s.CharField(max_length=500, help_text="The approver sees it.")


class Assignment(Strict):
    isin = s.CharField(max_length=12)


class Document(s.Serializer):
    id = s.IntegerField()
    name = s.CharField()
    sha256 = s.CharField()
    format = s.CharField(allow_blank=True)
    problem = s.CharField(allow_blank=True, help_text="Why it could not be read.")
    received_at = s.DateTimeField()
    received_by = s.CharField()


class InboxEntry(s.Serializer):
    id = s.IntegerField()
    announcement = Document()
    state = s.CharField(help_text="`open`, `accepted`, `dismissed`, `repeat` or `no_event`.")
    isin = s.CharField(allow_blank=True)
    day = s.DateField(allow_null=True, help_text="The ex date, or else the effective date.")
    reading = s.JSONField(allow_null=True, help_text="One event, as `read_announcement` prints it.")
    event = s.IntegerField(source="event_id", allow_null=True)
    repeats = s.IntegerField(source="repeats_id", allow_null=True)
    replaced_by = s.SerializerMethodField(help_text="The replacement or cancellation that stands in its place.")
    reason = s.CharField(allow_blank=True, help_text="Why it was dismissed.")
    decided_by = s.CharField(allow_null=True)
    decided_at = s.DateTimeField(allow_null=True)

    def get_replaced_by(self, item: models.InboxItem) -> int | None:
        return item.replaced_by_id if item.is_replaced else None


class FactChange(s.Serializer):
    what = s.CharField()
    old = s.CharField()
    new = s.CharField()


class InboxProposal(s.Serializer):
    version = s.CharField()
    items = s.ListField(child=s.IntegerField(), help_text="Those that are accepted together.")
    event = s.IntegerField(allow_null=True, help_text="The event that would change. Null for a new one.")
    cancels = s.BooleanField(help_text="If so, withdraw the event. Accepting never does that.")
    ex_date = s.DateField(allow_null=True)
    terms = s.JSONField(help_text="In the calculation format. A figure that no source settles is left out.")
    changes = FactChange(many=True)
    questions = s.ListField(child=s.CharField())


class InboxEntryDetail(InboxEntry):
    difference = s.SerializerMethodField(help_text="From the version that it replaces.")
    proposal = s.SerializerMethodField(help_text="Null unless it is open and its company is known.")

    @extend_schema_field(FactChange(many=True))
    def get_difference(self, item: models.InboxItem) -> Any:
        return FactChange(ShownItem(item).difference, many=True).data

    @extend_schema_field(InboxProposal(allow_null=True))
    def get_proposal(self, item: models.InboxItem) -> Any:
        if item.state != item.State.OPEN or item.is_replaced or (case := case_of(item)).company is None:
            return None
        proposal = {
            "version": case.version,
            "items": [one.pk for one in case.open],
            "event": case.event.pk if case.event else None,
            "cancels": case.is_called_off,
            "ex_date": case.joined.event.ex_date,
            "terms": case.joined.event.terms,
            "changes": case.changes,
            "questions": [doubt.message for doubt in doubts_in(case)],
        }
        return InboxProposal(proposal).data


class Arrival(s.Serializer):
    items = InboxEntry(many=True)


class InboxQuery(PageQuery):
    show = s.ChoiceField(["waiting", "aside", "all"], default="all")
    isin = s.CharField(required=False, max_length=12)


class ItemEndpoint(DeskEndpoint):
    def item(self, key: int) -> models.InboxItem:
        return get_object_or_404(models.InboxItem.objects.shown(), pk=key)

    def answer(self, key: int) -> Response:
        return self.one(self.item(key), InboxEntryDetail)


class Inbox(DeskEndpoint):
    parser_classes = [ExactJson, MultiPartParser]
    largest_body = LARGEST_FILE + MEGABYTE

    @documented("desk_inbox_list", "The inbox, newest first", page_of(InboxEntry), query=InboxQuery)
    def get(self, request: Any) -> Response:
        wanted, today = self.query(InboxQuery), timezone.localdate()
        lists = {
            "waiting": waiting_items(today),
            "aside": set_aside_items(today),
            "all": models.InboxItem.objects.all(),
        }
        return self.page(narrowed(lists[wanted["show"]].shown(), wanted, isin="isin"), wanted, InboxEntry, "-pk")

    @documented("desk_inbox_receive", "Bring in an announcement", {200: Arrival, 201: Arrival}, body=NewAnnouncement)
    def post(self, request: Any) -> Response:
        """The same bytes again give 200, and change nothing. A document that cannot be read is kept too."""
        given = checked(NewAnnouncement, request.data)
        if upload := given.get("file"):
            content, name = upload.read(), upload.name
        else:
            content, name = given["text"].encode(), name_for_pasted(given["text"])
        announcement, is_new = receive_announcement(content=content, name=given.get("name", name), **self.acting)
        items = models.InboxItem.objects.shown().filter(announcement=announcement)
        return self.one({"items": items}, Arrival, 201 if is_new else 200)


class InboxItem(ItemEndpoint):
    @documented("desk_inbox_read", "An item, with the event that it proposes", InboxEntryDetail)
    def get(self, request: Any, id: int) -> Response:
        return self.answer(id)


class Original(ItemEndpoint):
    @documented(
        "desk_inbox_original",
        "Download the document as it came",
        {(200, "application/octet-stream"): OpenApiTypes.BINARY},
    )
    def get(self, request: Any, id: int) -> FileResponse:
        announcement = self.item(id).announcement
        return download(bytes(announcement.content), announcement.name)


class Accept(ItemEndpoint):
    @documented("desk_inbox_accept", "Enter or change the event as proposed", InboxEntryDetail, body=Acceptance)
    @transaction.atomic
    def post(self, request: Any, id: int) -> Response:
        """While the proposal has questions, give `terms` and `ex_date` yourself."""
        item, given, acting = self.item(id), checked(Acceptance, request.data), self.acting
        submit, version, apart = given.pop("submit"), given.pop("version", None), given.pop("apart")
        case = open_case(item, version, acting["actor"], apart=apart)
        if case.is_called_off:
            close_cancellation(item=item, **acting)
            return self.answer(id)
        is_open = case.joined.conflicts or case.questions
        if is_open and (missing := [name for name in ("terms", "ex_date") if name not in given]):
            raise InvalidRecord({name: ["The proposal has questions, so give this yourself."] for name in missing})
        event = with_changes(case.proposed(timezone.localdate()), given)
        accept_item(item=item, event=event, submit=submit, apart=apart, **acting)
        return self.answer(id)


class Dismiss(ItemEndpoint):
    @documented("desk_inbox_dismiss", "Dismiss an item, with a reason", InboxEntryDetail, body=Dismissal)
    def post(self, request: Any, id: int) -> Response:
        dismiss_item(item=self.item(id), **checked(Dismissal, request.data), **self.acting)
        return self.answer(id)


class Restore(ItemEndpoint):
    @documented("desk_inbox_restore", "Bring back a dismissed item", InboxEntryDetail)
    def post(self, request: Any, id: int) -> Response:
        restore_item(item=self.item(id), **self.acting)
        return self.answer(id)


class Assign(ItemEndpoint):
    @documented("desk_inbox_assign", "Say which company an item is about", InboxEntryDetail, body=Assignment)
    def post(self, request: Any, id: int) -> Response:
        item, isin = self.item(id), checked(Assignment, request.data)["isin"]
        assign_item(item=item, company=found(Company.objects.all(), "isin", isin=isin), **self.acting)
        return self.answer(id)
