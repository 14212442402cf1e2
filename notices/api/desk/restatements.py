"""Reviewing a change to issued cash."""

from typing import Any

from django.shortcuts import get_object_or_404
from django.utils import timezone
from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers as s
from rest_framework.response import Response

from ... import models
from ...services.restatements import approve_restatement, reject_restatement, up_to_date
from ..adjustments import CodedMessage
from ..endpoint import Figure, PageQuery, checked, documented, key_field, narrowed, page_of
from .approvals import Approval, Rejection
from .base import DeskEndpoint
from .confirmations import UnconfirmedChange, unconfirmed_changes

_STATES = models.Restatement.State.values


class FirmDifference(s.Serializer):
    member = s.CharField()
    issued = Figure()
    restated = Figure()
    difference = Figure(help_text="Positive is received.")


class ChangedInput(s.Serializer):
    what = s.CharField()
    old = s.CharField(allow_blank=True, help_text="Empty if it is known for the first time.")
    new = s.CharField()


class MarketBalance(s.Serializer):
    paid = Figure()
    received = Figure()
    net = Figure(help_text="With no series out of balance, this is what rounding leaves.")
    unbalanced_series = s.IntegerField(help_text="The number of series in which long and short differ.")


class Restatement(s.Serializer):
    id = s.IntegerField()
    state = s.CharField(help_text=", ".join(f"`{state}`" for state in _STATES))
    event = s.IntegerField(source="market_event.event_id")
    market = s.CharField(source="market_event.market.code")
    notice = s.IntegerField(source="notice_id")
    revision = s.IntegerField(help_text="An approval or a rejection names it.")
    rejection = s.CharField(allow_blank=True)
    warnings = CodedMessage(many=True, help_text="An approval acknowledges each by its code.")
    currency = s.CharField(source="content.currency")
    firms = FirmDifference(source="content.firms", many=True)
    changes = ChangedInput(source="content.changes", many=True, help_text="The first 100.")
    change_count = s.IntegerField(source="content.change_count")
    balance = MarketBalance(source="content.balance", help_text="Of the whole market, once this is issued.")
    unconfirmed = s.SerializerMethodField(
        help_text="While it waits, the changes that only their author has seen. Approving confirms them."
    )

    @extend_schema_field(UnconfirmedChange(many=True))
    def get_unconfirmed(self, restatement: models.Restatement) -> Any:
        return unconfirmed_changes(restatement)


class RestatementQuery(PageQuery):
    state = s.ChoiceField(_STATES, required=False, help_text="Those that are `void` are listed only if asked for.")
    event = key_field(required=False)


class RestatementList(DeskEndpoint):
    @documented("desk_restatements_list", "Restatements, newest first", page_of(Restatement), query=RestatementQuery)
    def get(self, request: Any) -> Response:
        wanted, known = self.query(RestatementQuery), models.Restatement.objects
        listed = known.select_related("market_event__market") if "state" in wanted else known.shown()
        return self.page(
            narrowed(listed, wanted, state="state", event="market_event__event"), wanted, Restatement, "-pk"
        )


class RestatementDetail(DeskEndpoint):
    @documented("desk_restatements_read", "A restatement, with what an approver must see", Restatement)
    def get(self, request: Any, id: int) -> Response:
        return self.one(up_to_date(get_object_or_404(models.Restatement, pk=id), timezone.now()), Restatement)


class ApproveRestatement(DeskEndpoint):
    @documented("desk_restatements_approve", "Approve the revision that was reviewed", Restatement, body=Approval)
    def post(self, request: Any, id: int) -> Response:
        restatement, decision = get_object_or_404(models.Restatement, pk=id), checked(Approval, request.data)
        return self.one(approve_restatement(restatement=restatement, **decision, **self.acting), Restatement)


class RejectRestatement(DeskEndpoint):
    @documented("desk_restatements_reject", "Reject the revision that was reviewed", Restatement, body=Rejection)
    def post(self, request: Any, id: int) -> Response:
        restatement, decision = get_object_or_404(models.Restatement, pk=id), checked(Rejection, request.data)
        return self.one(reject_restatement(restatement=restatement, **decision, **self.acting), Restatement)
