"""Submitting, approving and rejecting."""

from typing import Any

from django.db.models import QuerySet
from django.shortcuts import get_object_or_404
from django.utils import timezone
from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers as s
from rest_framework.response import Response

from ... import models
from ...services.approval import approve_notice, blockers, reject_notice
from ...services.cash import note_positions_shown
from ...services.cum_close import as_of_now
from ...services.drafting import submit_notice
from ...statements.balance import balance_of
from ..endpoint import Figure, Items, PageQuery, Strict, checked, documented, key_field, narrowed, page_of
from .base import DeskEndpoint
from .confirmations import UnconfirmedChange, unconfirmed_changes


class DeskNotice(s.Serializer):
    id = s.IntegerField()
    kind = s.CharField()
    state = s.CharField(help_text=", ".join(f"`{state}`" for state in models.Notice.State.values))
    number = s.CharField(allow_null=True, help_text="Given at approval.")
    event = s.IntegerField(source="market_event.event_id")
    market = s.CharField(source="market_event.market.code")
    revision = s.IntegerField(
        source="revision.number", allow_null=True, help_text="An approval or a rejection names it."
    )
    adjustment = s.IntegerField(source="revision.adjustment_id", allow_null=True)
    approved_with = s.IntegerField(
        source="lead_id", allow_null=True, help_text="The notice whose approval covers this one."
    )
    rejection = s.CharField(allow_blank=True)


class Input(s.Serializer):
    label = s.CharField()
    value = s.CharField(allow_blank=True)


class LinkedWarning(s.Serializer):
    code = s.CharField()
    message = s.CharField()
    link = s.CharField(allow_null=True, help_text="For a failed check, the desk page on which the input is mended.")


class Check(s.Serializer):
    code = s.CharField(help_text="The code of the warning that it gives if it fails.")
    message = s.CharField()
    label = s.CharField(help_text="The input that it is about.")
    outcome = s.CharField(help_text="`agreed`, `failed` or `unchecked`. One that failed is among the warnings too.")
    series = s.ListField(child=s.IntegerField(), help_text="The ids of the series that disagree, up to 500.")
    link = s.CharField(help_text="The desk page on which the input is mended.")


class FirmPositions(s.Serializer):
    member = s.CharField(source="member.code")
    positions = s.IntegerField()
    long = s.IntegerField()
    short = s.IntegerField()
    amount = Figure(help_text="Its equalisation and close-outs, in the currency that is paid.")
    estimate = s.BooleanField(source="is_estimate", help_text="Positions from before the cum day stand in.")


class Review(DeskNotice):
    lead = s.CharField(source="revision.content.lead", allow_null=True, help_text="The change in a sentence.")
    inputs = Input(source="revision.inputs", many=True, allow_null=True)
    warnings = LinkedWarning(
        source="revision.warnings", many=True, allow_null=True, help_text="An approval acknowledges each by its code."
    )
    checks = Check(many=True, help_text="Each input held against whatever else is known.")
    blockers = s.SerializerMethodField(help_text="Why nobody can approve it at present.")
    positions = s.SerializerMethodField(
        help_text="While it waits for approval, each firm's positions on file. Cash is issued on those that the "
        "approver saw, but a change to issued ones waits for its restatement."
    )
    unconfirmed = s.SerializerMethodField(
        help_text="While it waits, the changes that only their author has seen. Approving confirms them."
    )

    @extend_schema_field(UnconfirmedChange(many=True))
    def get_unconfirmed(self, notice: models.Notice) -> Any:
        return unconfirmed_changes(notice)

    @extend_schema_field(FirmPositions(many=True))
    def get_positions(self, notice: models.Notice) -> Any:
        adjustment = notice.current.adjustment if notice.state == notice.State.SUBMITTED else None
        return FirmPositions(balance_of(adjustment).firms if adjustment else [], many=True).data

    def get_blockers(self, notice: models.Notice) -> list[str]:
        return blockers(notice) if notice.state == notice.State.SUBMITTED else []


class DeskNoticeQuery(PageQuery):
    state = s.ChoiceField(models.Notice.State.values, required=False)
    kind = s.ChoiceField(models.Notice.Kind.values, required=False)
    event = key_field(required=False)


class Approval(Strict):
    revision = key_field()
    acknowledged = Items(child=s.CharField(max_length=100), default=list, max_length=1000)


class Rejection(Strict):
    revision = key_field()
    reason = s.CharField(max_length=2000)


def _notices() -> QuerySet[models.Notice]:
    return models.Notice.objects.select_related("market_event__market", "revision")


class DeskNoticeList(DeskEndpoint):
    @documented("desk_notices_list", "Notices in every state, newest first", page_of(DeskNotice), query=DeskNoticeQuery)
    def get(self, request: Any) -> Response:
        wanted, notices = self.query(DeskNoticeQuery), _notices().defer("revision__content", "revision__inputs")
        return self.page(
            narrowed(notices, wanted, state="state", kind="kind", event="market_event__event"),
            wanted,
            DeskNotice,
            "-pk",
        )


class DeskNoticeDetail(DeskEndpoint):
    @documented("desk_notices_read", "A notice, with what an approver must see", Review)
    def get(self, request: Any, id: int) -> Response:
        notice = as_of_now(get_object_or_404(_notices(), pk=id), timezone.now())
        note_positions_shown(notice=notice, actor=request.user)
        return self.one(notice, Review)


class Submit(DeskEndpoint):
    @documented("desk_notices_submit", "Submit a draft", Review)
    def post(self, request: Any, id: int) -> Response:
        return self.one(submit_notice(notice=get_object_or_404(_notices(), pk=id), **self.acting), Review)


class Approve(DeskEndpoint):
    @documented("desk_notices_approve", "Approve the revision that was reviewed", Review, body=Approval)
    def post(self, request: Any, id: int) -> Response:
        notice = get_object_or_404(_notices(), pk=id)
        return self.one(approve_notice(notice=notice, **checked(Approval, request.data), **self.acting), Review)


class Reject(DeskEndpoint):
    @documented("desk_notices_reject", "Reject the revision that was reviewed", Review, body=Rejection)
    def post(self, request: Any, id: int) -> Response:
        notice = get_object_or_404(_notices(), pk=id)
        return self.one(reject_notice(notice=notice, **checked(Rejection, request.data), **self.acting), Review)
