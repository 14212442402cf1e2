"""Published notices, their files, the events they tell of, and the feed of what is new."""

from typing import Any

from django.db.models import Prefetch, QuerySet
from django.http import HttpResponse
from django.shortcuts import get_object_or_404
from django.utils import timezone
from drf_spectacular.types import OpenApiTypes
from rest_framework import serializers as s
from rest_framework.response import Response
from rest_framework.reverse import reverse

from contracts.models import Market
from events import models as events
from events.calculation.terms import KINDS

from .. import models
from ..rendering.downloads import document_response
from ..search import find_notices
from ..services.public_status import adjustment_in_force, public_status
from ..services.subscriptions import acknowledge_notice
from .calculation_schema import TermsField
from .endpoint import Endpoint, PageQuery, documented, page_of

Kind = models.Notice.Kind


class Notice(s.Serializer):
    id = s.IntegerField()
    number = s.CharField()
    kind = s.CharField(help_text=", ".join(f"`{kind}`" for kind in Kind.values))
    state = s.CharField(help_text="`published` or `superseded`.")
    market = s.CharField(source="market_event.market.code")
    event = s.IntegerField(source="market_event.event_id")
    company_name = s.CharField(help_text="As the notice states it.")
    isin = s.CharField()
    issue_date = s.DateField()
    ex_date = s.DateField(
        allow_null=True, help_text="Null while the date is open or postponed, or an offer conditional."
    )
    published_at = s.DateTimeField()
    superseded_by = s.IntegerField(source="superseded_by_id", allow_null=True)
    terms = TermsField(source="revision.announced.terms")
    adjustment = s.IntegerField(
        source="revision.adjustment_id", allow_null=True, help_text="The figures that it publishes."
    )
    replaces_adjustment = s.IntegerField(
        source="revision.replaces_id", allow_null=True, help_text="The figures that it corrects or undoes."
    )
    pdf = s.SerializerMethodField()
    csv = s.SerializerMethodField()

    def get_pdf(self, notice: models.Notice) -> str:
        return str(reverse("api:notice-pdf", [notice.pk], request=self.context["request"]))

    def get_csv(self, notice: models.Notice) -> str:
        return str(reverse("api:notice-csv", [notice.pk], request=self.context["request"]))


class MarketField(s.CharField):
    def __init__(self, **kwargs: Any) -> None:
        super().__init__(**{"max_length": 12, "help_text": "A market's code.", **kwargs})

    def run_validation(self, *args: Any) -> Market:
        if market := Market.objects.filter(code=super().run_validation(*args)).first():
            return market
        raise s.ValidationError("There is no such market.")


class NoticeQuery(PageQuery):
    q = s.CharField(
        required=False,
        max_length=200,
        help_text="Company, ISIN, contract code or number, whatever the case or accents.",
    )
    kind = s.ChoiceField(Kind.values, required=False)
    action = s.ChoiceField(list(KINDS), required=False)
    issued_from = s.DateField(required=False)
    issued_to = s.DateField(required=False)
    ex_from = s.DateField(required=False)
    ex_to = s.DateField(required=False)
    market = MarketField(required=False)


def listed(notices: QuerySet[models.Notice]) -> QuerySet[models.Notice]:
    return notices.select_related("market_event__market", "revision").defer("revision__content", "revision__inputs")


class NoticeList(Endpoint):
    @documented("notices_list", "Notices, newest first", page_of(Notice), query=NoticeQuery)
    def get(self, request: Any) -> Response:
        wanted = self.query(NoticeQuery)
        return self.page(listed(find_notices(wanted)), wanted, Notice, "-sequence")


class NoticeDetail(Endpoint):
    @documented("notices_read", "A notice", Notice)
    def get(self, request: Any, id: int) -> Response:
        return self.one(get_object_or_404(listed(models.Notice.objects.public()), pk=id), Notice)


class NoticePdf(Endpoint):
    @documented(
        "notices_pdf", "A notice's PDF. Its ETag is its SHA-256", {(200, "application/pdf"): OpenApiTypes.BINARY}
    )
    def get(self, request: Any, id: int) -> HttpResponse:
        return document_response(request, get_object_or_404(models.Notice.objects.public(), pk=id), "pdf")


class NoticeCsv(Endpoint):
    @documented(
        "notices_csv", "A notice's list of series. Its ETag is its SHA-256", {(200, "text/csv"): OpenApiTypes.STR}
    )
    def get(self, request: Any, id: int) -> HttpResponse:
        return document_response(request, get_object_or_404(models.Notice.objects.public(), pk=id), "csv")


class Acknowledgement(s.Serializer):
    notice = s.IntegerField(source="notice_id")
    member = s.CharField(source="member.code")
    acknowledged_at = s.DateTimeField(source="at", help_text="When the firm first acknowledged it.")


class Acknowledge(Endpoint):
    @documented("notices_acknowledge", "Tell the desk that your firm has read a notice", Acknowledgement)
    def post(self, request: Any, id: int) -> Response:
        """Repeating it changes nothing."""
        firm, notice = self.firm, get_object_or_404(models.Notice.objects.public(), pk=id)
        acknowledge_notice(notice=notice, actor=request.user, now=timezone.now())
        return self.one(notice.acknowledgements.get(member=firm), Acknowledgement)


class Changes(s.Serializer):
    results = Notice(many=True)
    cursor = s.CharField(help_text="Keep it, and send it with the next poll.")
    more = s.BooleanField(help_text="Whether to ask again at once.")


class ChangeFeed(Endpoint):
    @documented("changes_list", "Everything published since a cursor, oldest first", Changes, query=PageQuery)
    def get(self, request: Any) -> Response:
        """Each notice comes exactly once. Without a cursor, the feed starts at the beginning."""
        return self.feed(listed(models.Notice.objects.public()), self.query(PageQuery), Changes)


class EventOnMarket(s.Serializer):
    """As the market's latest notice states it."""

    market = s.CharField()
    status = s.CharField(
        help_text="`announced`, `conditional`, `date_open`, `postponed`, `adjusted`, `not_adjusted`, `cancelled` "
        "or `moved`. A moved event is followed by a new one on the new ex date."
    )
    ex_date = s.DateField(allow_null=True)
    cum_day = s.DateField(allow_null=True)
    terms = TermsField()
    condition = s.CharField(allow_blank=True)
    adjustment = s.IntegerField(allow_null=True, help_text="The figures in force.")
    notices = s.ListField(child=s.IntegerField())


class Event(s.Serializer):
    id = s.IntegerField()
    company = s.IntegerField()
    markets = EventOnMarket(many=True)


def _on_market(notices: list[models.Notice]) -> dict[str, Any]:
    latest = notices[-1]
    return {
        **latest.current.announced,
        "market": latest.market_event.market.code,
        "status": public_status(notices).value,
        "adjustment": adjustment_in_force(notices),
        "notices": [notice.pk for notice in notices],
    }


def _published_events(notices: QuerySet[models.Notice]) -> QuerySet[events.Event]:
    public = Prefetch("markets__notices", listed(models.Notice.objects.public()).order_by("sequence"))
    return events.Event.objects.filter(pk__in=notices.order_by().values("market_event__event")).prefetch_related(
        "markets__market", public
    )


def _shaped(found: list[events.Event]) -> list[dict[str, Any]]:
    return [
        {
            "id": event.pk,
            "company": event.company_id,
            "markets": [
                _on_market(told) for market_event in event.markets.all() if (told := list(market_event.notices.all()))
            ],
        }
        for event in found
    ]


class EventList(Endpoint):
    @documented(
        "events_list",
        "Published events that have a notice fitting the filters, newest first",
        page_of(Event),
        query=NoticeQuery,
    )
    def get(self, request: Any) -> Response:
        wanted = self.query(NoticeQuery)
        return self.page(_published_events(find_notices(wanted)), wanted, Event, "-pk", _shaped)


class EventDetail(Endpoint):
    @documented("events_read", "A published event", Event)
    def get(self, request: Any, id: int) -> Response:
        return self.one(
            _shaped([get_object_or_404(_published_events(models.Notice.objects.public()), pk=id)])[0], Event
        )
