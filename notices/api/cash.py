"""A firm's own cash entries and positions, and the file of a day."""

from datetime import date
from typing import Any

from django.http import HttpResponse
from django.utils import timezone
from drf_spectacular.types import OpenApiTypes
from rest_framework import serializers as s
from rest_framework.response import Response

from contracts.files.responses import file_response
from contracts.files.writing import write_csv
from contracts.models import Position

from .. import models
from ..statements.exports import DAY_COLUMNS, CurrentPosition, as_now, day_rows, entries_of, positions_of
from .endpoint import Endpoint, Figure, PageQuery, Strict, documented, key_field, narrowed, page_of
from .notices import MarketField


class CashEntry(s.Serializer):
    """One amount for one account, contract and kind. It never changes."""

    id = s.IntegerField()
    event = s.IntegerField(source="market_event.event_id")
    market = s.CharField(source="market_event.market.code")
    notice = s.IntegerField(source="notice_id")
    account = s.CharField()
    contract = s.CharField(source="contract.code")
    kind = s.CharField(help_text=", ".join(f"`{kind}`" for kind in models.CashEntry.Kind.values))
    currency = s.CharField(help_text="The currency that is paid, so never pence.")
    amount = Figure(help_text="Positive is received.")
    value_date = s.DateField()
    reverses = s.IntegerField(source="reverses_id", allow_null=True, help_text="The entry that this one takes back.")
    historic = s.BooleanField(help_text="The firm had booked it before there was a ledger. It is not due.")
    published_at = s.DateTimeField()


class CashEntries(s.Serializer):
    results = CashEntry(many=True)
    cursor = s.CharField(help_text="Keep it, and send it with the next poll.")
    more = s.BooleanField(help_text="Whether to ask again at once.")
    next = s.URLField(allow_null=True, help_text="This query with that cursor, while there is more.")


class CashQuery(PageQuery):
    event = key_field(required=False)
    notice = key_field(required=False)
    market = MarketField(required=False)
    account = s.ChoiceField(Position.Account.values, required=False)
    kind = s.ChoiceField(models.CashEntry.Kind.values, required=False)
    value_date = s.DateField(required=False)
    value_from = s.DateField(required=False)
    value_to = s.DateField(required=False)


class CashFeed(Endpoint):
    @documented(
        "cash_entries_list", "Your firm's cash entries since a cursor, oldest first", CashEntries, query=CashQuery
    )
    def get(self, request: Any) -> Response:
        """Each entry comes exactly once, so their sum is always the right cash."""
        wanted = self.query(CashQuery)
        lookups = {
            **{name: name for name in ("notice", "account", "kind", "value_date")},
            **{name: f"market_event__{name}" for name in ("event", "market")},
            "value_from": "value_date__gte",
            "value_to": "value_date__lte",
        }
        return self.feed(narrowed(entries_of(self.firm), wanted, **lookups), wanted, CashEntries)


class FirmPosition(s.Serializer):
    """The latest position on file, with every published adjustment since."""

    id = s.IntegerField(source="position.series_id", help_text="The series' id.")
    market = s.CharField(source="terms.series.contract.market.code")
    contract = s.CharField(source="terms.series.contract.code")
    expiry = s.DateField(source="terms.series.expiry")
    type = s.SerializerMethodField(help_text="`C`, `P`, or null for a future.")
    strike = Figure(source="terms.shown_strike", allow_null=True)
    version = s.IntegerField(source="terms.version")
    lot_size = Figure(source="terms.shown_lot")
    account = s.CharField(source="position.account")
    long = s.IntegerField()
    short = s.IntegerField()
    as_of = s.DateField(source="position.day", help_text="The day of the position on file.")

    def get_type(self, held: CurrentPosition) -> str | None:
        return held.terms.series.type or None


class PositionQuery(PageQuery):
    market = MarketField(required=False)
    company = key_field(required=False)
    contract = s.CharField(required=False, max_length=12, help_text="Its code.")
    account = s.ChoiceField(Position.Account.values, required=False)


class PositionList(Endpoint):
    @documented("positions_list", "Your firm's open positions", page_of(FirmPosition), query=PositionQuery)
    def get(self, request: Any) -> Response:
        wanted, held = self.query(PositionQuery), positions_of(self.firm, timezone.localdate())
        lookups = {
            **{name: f"series__contract__{name}" for name in ("market", "company")},
            "contract": "series__contract__code__iexact",
            "account": "account",
        }
        return self.page(narrowed(held, wanted, **lookups), wanted, FirmPosition, shape=as_now)


class DayQuery(Strict):
    day = s.DateField(required=False, help_text="The day of publication. Today if it is left out.")

    def validate_day(self, day: date) -> date:
        if not 1900 < day.year < 9999:
            raise s.ValidationError("This year is out of range.")
        return day


class DayFile(Endpoint):
    @documented(
        "day_file",
        "One CSV of your firm's cash entries and all changed series, as published on a day",
        {(200, "text/csv"): OpenApiTypes.STR},
        query=DayQuery,
    )
    def get(self, request: Any) -> HttpResponse:
        firm, day = self.firm, self.query(DayQuery).get("day") or timezone.localdate()
        return file_response(write_csv(DAY_COLUMNS, day_rows(firm, day)).encode(), f"{firm.code}-{day}.csv")
