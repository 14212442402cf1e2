"""Entering and amending events."""

from typing import Any

from django.conf import settings
from django.db import transaction
from django.db.models import QuerySet
from django.shortcuts import get_object_or_404
from drf_spectacular.utils import OpenApiParameter, extend_schema_field
from rest_framework import serializers as s
from rest_framework.response import Response

from contracts.db.decimals import DIGITS, SHARE_PRICE_DECIMALS
from contracts.errors import InvalidRecord
from contracts.models import Company, Series
from contracts.services.access import lock_companies
from contracts.services.versions import version_of
from events import models
from events.services.decisions import name_successor, settle_at_zero

from ...services.changes import correct_adjustment, move_event, withdraw_event
from ...services.cum_close import accept_ex_date_close
from ...services.drafting import change_for_market, enter_event, enter_event_once
from ..adjustments import CodedMessage
from ..calculation_schema import TermsField
from ..endpoint import PageQuery, Strict, checked, documented, key_field, narrowed, page_of
from .base import DeskEndpoint
from .versions import IF_MATCH, refuse_stale, tagged

_RATE_KEYS = ("base", "quote", "rate", "date", "source")


class DatedRate(Strict):
    """One `base` costs `rate` of `quote`."""

    base = s.CharField(max_length=3)
    quote = s.CharField(max_length=3)
    rate = s.DecimalField(DIGITS, SHARE_PRICE_DECIMALS, normalize_output=True)
    date = s.DateField()
    source = s.CharField(max_length=100)


def _text(limit: int, about: str = "") -> s.CharField:
    return s.CharField(required=False, allow_blank=True, max_length=limit, help_text=about)


class OwnTerms(Strict):
    terms = TermsField(required=False)
    fx = DatedRate(required=False, allow_null=True)
    prices_day = s.DateField(
        required=False, allow_null=True, help_text="The day of another share's close in the terms."
    )
    reason = _text(500, "For a given ratio or a chosen method, or for a market that departs from the event.")


class EventChange(OwnTerms):
    announced_on = s.DateField(required=False)
    ex_date = s.DateField(required=False, allow_null=True, help_text="Null postpones the event.")
    source = _text(200, "Such as: press release of 19 February 2015. The notices print it.")
    source_url = _text(500, "An http or https link to the source, for the approver.")
    condition = _text(300)
    condition_met = s.BooleanField(required=False)
    terms_day = s.DateField(
        required=False, allow_null=True, help_text="The terms allow for other events up to this day."
    )
    new_name = _text(150)
    new_isin = _text(12)


class NewEvent(EventChange):
    isin = s.CharField(max_length=12)
    announced_on = s.DateField()
    ex_date = s.DateField(
        required=False, allow_null=True, help_text="Left out while the date is open, or an offer is conditional."
    )
    terms = TermsField()


class Successor(Strict):
    contract = s.CharField(max_length=12, help_text="The code of the adjusted future, or of a contract to be split.")
    code = s.CharField(max_length=12)
    first_day = s.DateField(allow_null=True, default=None)


class SeriesAtZero(Strict):
    id = key_field(help_text="The series' id.")
    outcome = s.ChoiceField(models.ZeroSettlement.Outcome.values)
    amount = s.DecimalField(DIGITS, 2, allow_null=True, default=None)


class MarketChange(OwnTerms):
    condition_wording = _text(300)
    source_wording = _text(200, "The event's source in this market's language.")
    remarks = _text(4000)
    ruled_ordinary = s.BooleanField(required=False)
    multiply_positions = s.BooleanField(required=False)
    successors = Successor(many=True, required=False, max_length=100)
    series_at_zero = SeriesAtZero(many=True, required=False, max_length=1000)


class Reason(Strict):
    reason = s.CharField(max_length=500, help_text="The notice prints it.")


class MoveRequest(Reason):
    ex_date = s.DateField(help_text="The right ex date.")
    wordings = s.DictField(
        child=s.CharField(max_length=500), required=False, help_text="The reason in other languages, by code: `de`."
    )

    def validate_wordings(self, wordings: dict[str, str]) -> dict[str, str]:
        if wordings.keys() - (known := dict(settings.LANGUAGES)).keys():
            raise s.ValidationError(f"The languages are: {', '.join(known)}.")
        return wordings


class EventAttachment(s.Serializer):
    name = s.CharField(source="attachment_name")
    sha256 = s.CharField(source="attachment_sha256")


class NoticeState(s.Serializer):
    id = s.IntegerField()
    kind = s.CharField()
    state = s.CharField()


class WithTerms(s.Serializer):
    terms = TermsField()
    fx = s.SerializerMethodField()
    prices_day = s.DateField(allow_null=True)
    reason = s.CharField(allow_blank=True)

    @extend_schema_field(DatedRate(allow_null=True))
    def get_fx(self, record: models.Terms) -> Any:
        return DatedRate({key: getattr(record, f"fx_{key}") for key in _RATE_KEYS}).data if record.fx_rate else None


class DeskMarketEvent(WithTerms):
    market = s.CharField(source="market.code")
    state = s.CharField(help_text="`open`, `applied`, `not_adjusted`, `cancelled` or `outside`.")
    why_outside = s.SerializerMethodField(
        help_text="In the state `outside`: why the event is not carried out on this market, which gets no notice."
    )
    cum_day = s.DateField()
    settlement_day = s.DateField()
    due_at = s.DateTimeField(help_text="This and the two days are provisional while the event has no ex date.")
    method = s.SerializerMethodField()
    condition_wording = s.CharField(allow_blank=True)
    source_wording = s.CharField(allow_blank=True)
    remarks = s.CharField(allow_blank=True)
    ruled_ordinary = s.BooleanField()
    multiply_positions = s.BooleanField()
    waiting_for = CodedMessage(many=True)
    notices = NoticeState(many=True)

    def get_method(self, market_event: models.MarketEvent) -> str:
        return market_event.method.value

    def get_why_outside(self, market_event: models.MarketEvent) -> str | None:
        return market_event.why_outside if market_event.state == models.MarketEvent.State.OUTSIDE else None


class DeskEvent(WithTerms):
    id = s.IntegerField()
    company = s.IntegerField(source="company_id")
    isin = s.CharField(source="company.isin")
    announced_on = s.DateField()
    ex_date = s.DateField(allow_null=True)
    condition = s.CharField(allow_blank=True)
    condition_met = s.BooleanField()
    terms_day = s.DateField(allow_null=True)
    new_name = s.CharField(allow_blank=True)
    new_isin = s.CharField(allow_blank=True)
    withdrawal = s.CharField(allow_blank=True, help_text="Why it was withdrawn, if it was.")
    source = s.CharField(allow_blank=True)
    source_url = s.CharField(allow_blank=True)
    attachment = s.SerializerMethodField()
    new_ex_date = s.DateField(allow_null=True, help_text="The day it was moved to. `withdrawal` then gives the reason.")
    moved_to = s.SerializerMethodField(help_text="The event on that day, once the move is approved on every market.")
    moved_from = s.IntegerField(source="moved_from_id", allow_null=True)
    markets = DeskMarketEvent(many=True)

    @extend_schema_field(EventAttachment(allow_null=True))
    def get_attachment(self, event: models.Event) -> Any:
        return EventAttachment(event).data if event.attachment_sha256 else None

    def get_moved_to(self, event: models.Event) -> int | None:
        return event.moved_to.pk if hasattr(event, "moved_to") else None


class DeskEventQuery(PageQuery):
    isin = s.CharField(required=False, max_length=12)
    ex_from = s.DateField(required=False)
    ex_to = s.DateField(required=False)


def _events() -> QuerySet[models.Event]:
    events = models.Event.objects.select_related("company", "moved_to")
    return events.prefetch_related("markets__market__editions", "markets__notices")


def with_changes(record: Any, changes: dict[str, Any]) -> Any:
    """The event or market event with a request's fields set on it. It is not saved."""
    if "fx" in changes:
        rate = changes.pop("fx") or {"base": "", "quote": "", "rate": None, "date": None, "source": ""}
        changes |= {f"fx_{key}": rate[key] for key in _RATE_KEYS}
    for name, value in changes.items():
        setattr(record, name, value)
    return record


def found(records: QuerySet[Any], field: str, **lookup: Any) -> Any:
    """The record that a request names. If there is none, the error blames that `field` of the request."""
    if (record := records.filter(**lookup).first()) is None:
        raise s.ValidationError({field: [f"There is no such {records.model._meta.verbose_name}."]})
    return record


def _subjects(event: models.Event) -> set[str]:
    """One ETag covers the event and its markets, as one answer gives them."""
    return {record.subject for record in (event, *event.markets.all())}


class EventEndpoint(DeskEndpoint):
    def locked(self, key: int) -> models.Event:
        """Read under the company's lock, so that a change to one field cannot undo someone else's to another."""
        lock_companies([get_object_or_404(models.Event, pk=key).company_id])
        event = get_object_or_404(models.Event, pk=key)
        refuse_stale(self.request, _subjects(event))
        return event

    def answer(self, event: models.Event, status: int = 200) -> Response:
        version = version_of(_subjects(event))
        return tagged(self.one(_events().get(pk=event.pk), DeskEvent, status), version)


class DeskEventList(EventEndpoint):
    @documented("desk_events_list", "All events, newest first", page_of(DeskEvent), query=DeskEventQuery)
    def get(self, request: Any) -> Response:
        wanted = self.query(DeskEventQuery)
        return self.page(
            narrowed(_events(), wanted, isin="company__isin", ex_from="ex_date__gte", ex_to="ex_date__lte"),
            wanted,
            DeskEvent,
            "-pk",
        )

    @documented(
        "desk_events_create",
        "Enter an event",
        {200: DeskEvent, 201: DeskEvent},
        body=NewEvent,
        more=[
            OpenApiParameter(
                "Idempotency-Key", str, OpenApiParameter.HEADER, description="Any text of your own for this event."
            )
        ],
    )
    def post(self, request: Any) -> Response:
        """Sending the same event again gives 200 and the event as it now is, never a second one."""
        given = checked(NewEvent, request.data)
        event = with_changes(models.Event(company=found(Company.objects.all(), "isin", isin=given.pop("isin"))), given)
        event, is_new = enter_event_once(event=event, key=request.headers.get("Idempotency-Key", ""), **self.acting)
        return self.answer(event, 201 if is_new else 200)


class DeskEventDetail(EventEndpoint):
    @documented("desk_events_read", "An event, with what each market waits for", DeskEvent)
    def get(self, request: Any, id: int) -> Response:
        return self.answer(get_object_or_404(models.Event, pk=id))

    @documented(
        "desk_events_amend",
        "Amend an event. The notices that this calls for are drafted",
        DeskEvent,
        body=EventChange,
        more=[IF_MATCH],
    )
    @transaction.atomic
    def patch(self, request: Any, id: int) -> Response:
        return self.answer(
            enter_event(event=with_changes(self.locked(id), checked(EventChange, request.data)), **self.acting)
        )


class Withdraw(EventEndpoint):
    @documented("desk_events_withdraw", "Withdraw an event, and submit its cancellations", DeskEvent, body=Reason)
    def post(self, request: Any, id: int) -> Response:
        event = get_object_or_404(models.Event, pk=id)
        withdraw_event(event=event, **checked(Reason, request.data), **self.acting)
        return self.answer(event)


class Move(EventEndpoint):
    @documented(
        "desk_events_move", "Move an applied event's ex date, and submit the notices", DeskEvent, body=MoveRequest
    )
    def post(self, request: Any, id: int) -> Response:
        """Once they are approved, a new event with the same terms takes its place on the new day."""
        event = get_object_or_404(models.Event, pk=id)
        move_event(event=event, **checked(MoveRequest, request.data), **self.acting)
        return self.answer(event)


class OnMarket(EventEndpoint):
    @documented(
        "desk_events_amend_market", "Amend what holds for one market", DeskEvent, body=MarketChange, more=[IF_MATCH]
    )
    @transaction.atomic
    def patch(self, request: Any, id: int, market: str) -> Response:
        event, given = self.locked(id), checked(MarketChange, request.data)
        market_event = get_object_or_404(event.markets, market__code=market)
        for place, successor in enumerate(given.pop("successors", ())):
            contract = found(market_event.contracts(), "successors", code=successor.pop("contract"))
            try:
                name_successor(market_event=market_event, contract=contract, **successor, **self.acting)
            except InvalidRecord as refusal:
                raise InvalidRecord(
                    {f"successors[{place}].{key}": texts for key, texts in refusal.problems.items()}
                ) from None
        for decision in given.pop("series_at_zero", ()):
            series = found(
                Series.objects.filter(contract__in=market_event.contracts()), "series_at_zero", pk=decision.pop("id")
            )
            settle_at_zero(market_event=market_event, series=series, **decision, **self.acting)
        change_for_market(market_event=with_changes(market_event, given), **self.acting)
        return self.answer(event)


class Correct(EventEndpoint):
    @documented("desk_events_correct", "Submit a correction, from the inputs as they now are", DeskEvent, body=Reason)
    def post(self, request: Any, id: int, market: str) -> Response:
        market_event = get_object_or_404(models.MarketEvent, event__pk=id, market__code=market)
        correct_adjustment(market_event=market_event, **checked(Reason, request.data), **self.acting)
        return self.answer(market_event.event)


class AcceptClose(EventEndpoint):
    @documented("desk_events_accept_close", "Record that a flagged close on the ex date is a real move", DeskEvent)
    def post(self, request: Any, id: int, market: str) -> Response:
        market_event = get_object_or_404(models.MarketEvent, event__pk=id, market__code=market)
        accept_ex_date_close(market_event=market_event, **self.acting)
        return self.answer(market_event.event)
