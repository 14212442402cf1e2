"""A firm's own statements."""

from typing import Any

from django.db.models import Exists, OuterRef
from django.http import Http404, HttpResponse
from django.shortcuts import get_object_or_404
from django.utils import timezone, translation
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers as s
from rest_framework.response import Response
from rest_framework.reverse import reverse

from contracts.files.responses import file_response
from contracts.models import Position

from .. import models
from ..search import find_notices
from ..statements import statement as statements
from ..statements.files import COLUMNS, file_name, statement_csv, statement_pdf, statement_rows
from .endpoint import Endpoint, Figure, Strict, documented, page_of
from .notices import NoticeQuery
from .reference import Basket


class StatementLink(s.Serializer):
    notice = s.IntegerField(source="pk")
    number = s.CharField()
    state = s.CharField()
    company_name = s.CharField()
    ex_date = s.DateField()
    url = s.SerializerMethodField()

    def get_url(self, notice: models.Notice) -> str:
        return str(reverse("api:statement", [notice.pk], request=self.context["request"]))


class StatementRow(s.Serializer):
    """Amounts are the firm's own: positive is received, negative is paid."""

    account = s.CharField()
    id = s.IntegerField(source="series_id", help_text="The series' id.")
    contract = s.CharField()
    expiry = s.DateField()
    type = s.CharField(allow_null=True)
    old_strike = Figure(allow_null=True)
    strike = Figure(source="new_strike", allow_null=True)
    old_lot_size = Figure()
    lot_size = Figure(source="new_lot_size")
    old_long = s.IntegerField()
    long = s.IntegerField(source="new_long")
    old_short = s.IntegerField()
    short = s.IntegerField(source="new_short")
    new_contract = s.CharField(help_text="The code under which you hold it from the ex date.")
    remainder_contract = s.CharField(allow_null=True, help_text="The class in which you hold as many contracts again.")
    remainder_lot_size = Figure(allow_null=True)
    equalisation = Figure(allow_null=True)
    difference = Figure(allow_null=True, help_text="From the earlier equalisation and close-out.")
    fair_value = Figure(allow_null=True)
    close_out = Figure(allow_null=True)
    reference_price = Figure(allow_null=True)
    ex_settlement_price = Figure(allow_null=True)
    variation_margin = Figure(allow_null=True)
    price_move = Figure(
        allow_null=True, help_text="The ex date's margin on the old terms, which is still owed after a cancellation."
    )
    issued = s.BooleanField(help_text="False while one of its amounts has no cash entry yet.")


class AmountToBook(s.Serializer):
    value_date = s.DateField()
    account = s.CharField()
    amount = Figure()


class NetPayment(s.Serializer):
    value_date = s.DateField()
    amount = Figure()


class Statement(s.Serializer):
    notice = s.IntegerField(source="notice.pk")
    member = s.CharField(source="member.code")
    estimate = s.BooleanField(source="is_estimate", help_text="True while the cum day's positions are not in.")
    positions_day = s.DateField(allow_null=True)
    currency = s.CharField()
    superseded_by = s.IntegerField(source="notice.superseded_by_id", allow_null=True)
    lacks_prices = s.BooleanField(help_text="Some amounts are unknown, for want of settlement prices.")
    total = s.SerializerMethodField(
        help_text="Of the amounts that are known, in `currency`. Null while none is. It is not what to book: "
        "it takes in estimates and amounts not yet issued, and leaves out `price_move`. See `payable`."
    )
    still_to_settle = Figure(
        allow_null=True,
        help_text="The change in equalisation and close-outs against the notice that this one replaces, in "
        "`currency`. It is not what to book: it leaves out variation margin, restatements, and whether "
        "the earlier amounts were ever paid. See `net_payments`.",
    )
    complete = s.BooleanField(
        source="is_complete", help_text="False while any amount is unknown, estimated or not yet issued."
    )
    version = s.IntegerField(allow_null=True, help_text="Null until something has been issued to the firm.")
    versions = s.IntegerField(help_text="The number of the latest version.")
    payment_currency = s.CharField(help_text="That of the next five fields. Pence are paid as pounds.")
    payable = Figure(source="booking.payable", help_text="The sum of the firm's cash entries on the event and market.")
    to_book = AmountToBook(
        source="booking.to_book", many=True, help_text="`payable`, less `historic`, by day and account."
    )
    historic = Figure(source="booking.historic", help_text="What the firm had booked before there was a ledger.")
    not_yet_issued = Figure(help_text="Known or estimated, and without cash entries so far.")
    net_payments = NetPayment(
        source="booking.net_payments",
        many=True,
        help_text="All that moves on each day that the latest correction, cancellation or restatement touched.",
    )
    baskets = s.SerializerMethodField(help_text="By contract code, what the baskets that you hold now deliver.")
    positions = s.SerializerMethodField()

    @extend_schema_field(s.DictField(child=Basket()))
    def get_baskets(self, statement: Any) -> Any:
        return {code: statement.baskets[code] for code, _ in statement.deliveries}

    @extend_schema_field(Figure(allow_null=True))
    def get_total(self, statement: Any) -> str | None:
        return None if statement.total_is_unknown else f"{statement.total:f}"

    @extend_schema_field(StatementRow(many=True))
    def get_positions(self, statement: Any) -> Any:
        rows = (dict(zip(COLUMNS, row, strict=True)) for row in statement_rows(statement))
        return StatementRow([{**row, "type": row["type"] or None} for row in rows], many=True).data


class StatementList(Endpoint):
    @documented("statements_list", "Your firm's statements, newest first", page_of(StatementLink), query=NoticeQuery)
    def get(self, request: Any) -> Response:
        """One for each notice with figures on a company and market in which the firm has had positions."""
        wanted = self.query(NoticeQuery)
        company = OuterRef("market_event__event__company")
        held = Position.objects.filter(
            member=self.firm,
            day__lte=OuterRef("market_event__settlement_day"),
            series__expiry__gte=OuterRef("market_event__ex_date"),
            series__contract__market=OuterRef("market_event__market"),
        )
        # Asked apart, each starts from the notice's company. In one query, PostgreSQL reads all positions.
        alone = Exists(held.filter(series__contract__company=company))
        in_a_basket = Exists(held.filter(series__contract__constituents__company=company))
        return self.page(
            models.Notice.objects.with_figures() & find_notices(wanted).filter(alone | in_a_basket),
            wanted,
            StatementLink,
            "-sequence",
        )


class VersionQuery(Strict):
    version = s.IntegerField(
        required=False, min_value=1, max_value=10**6, help_text="The statement exactly as this version was issued."
    )


class StatementEndpoint(Endpoint):
    def statement(self, notice_id: int) -> statements.Statement:
        version = self.query(VersionQuery).get("version")
        firm, notice = self.firm, get_object_or_404(models.Notice.objects.public().with_figures(), pk=notice_id)
        try:
            return statements.statement_for(notice, firm, version)
        except models.StatementVersion.DoesNotExist:
            raise Http404 from None


class StatementDetail(StatementEndpoint):
    @documented("statements_read", "Your firm's statement on the notice with this id", Statement, query=VersionQuery)
    def get(self, request: Any, id: int) -> Response:
        return self.one(self.statement(id), Statement)


class StatementPdf(StatementEndpoint):
    @documented(
        "statements_pdf", "That statement as a PDF", {(200, "application/pdf"): OpenApiTypes.BINARY}, query=VersionQuery
    )
    def get(self, request: Any, id: int) -> HttpResponse:
        statement = self.statement(id)
        with translation.override(request.user.language):
            return file_response(statement_pdf(statement, timezone.now()), file_name(statement, "pdf"))


class StatementCsv(StatementEndpoint):
    @documented("statements_csv", "That statement as a CSV", {(200, "text/csv"): OpenApiTypes.STR}, query=VersionQuery)
    def get(self, request: Any, id: int) -> HttpResponse:
        statement = self.statement(id)
        return file_response(statement_csv(statement), file_name(statement, "csv"))
