"""Adjustments with their lines, and a firm's own statements."""

from typing import Any

from django.db.models import Exists, OuterRef, Q, QuerySet
from django.shortcuts import get_object_or_404
from drf_spectacular.utils import extend_schema_field, extend_schema_serializer
from rest_framework import exceptions
from rest_framework import serializers as s
from rest_framework.response import Response
from rest_framework.reverse import reverse

from contracts.models import Member, Position
from events import models as events
from events.models.records import ContractSummary
from events.results.lines import FormattedLine, formatted_lines

from .. import models
from ..search import find_notices
from ..statements.files import COLUMNS, statement_rows
from ..statements.statement import statement_for
from .calculation_schema import TermsField, WorkingField
from .endpoint import Endpoint, Figure, PageQuery, documented, page_of
from .notices import NoticeQuery
from .reference import Basket


@extend_schema_serializer(component_name="Caution")  # generated clients know it by this name
class CodedMessage(s.Serializer):
    code = s.CharField()
    message = s.CharField()


class AdjustedContract(s.Serializer):
    code = s.CharField()
    kind = s.CharField()
    adjusted = s.SerializerMethodField()
    reason = s.CharField(source="left_alone", allow_null=True, help_text="Why it was left alone.")
    outcome = s.CharField(allow_null=True, help_text="`new_terms`, `basket` or `ended`. Null if it was left alone.")
    basket = Basket(allow_null=True, help_text="What it delivers from the ex date.")

    def get_adjusted(self, contract: ContractSummary) -> bool:
        return not contract["left_alone"]


class Rate(s.Serializer):
    base = s.CharField()
    quote = s.CharField()
    rate = Figure()


class Adjustment(s.Serializer):
    id = s.IntegerField()
    event = s.IntegerField(source="market_event.event_id")
    market = s.CharField(source="market_event.market.code")
    in_force = s.SerializerMethodField(help_text="False before its approval, and once it is corrected or undone.")
    ex_date = s.DateField(source="inputs.ex_date")
    cum_day = s.DateField(source="inputs.cum_day")
    rulebook = s.CharField(source="inputs.rulebook.name")
    currency = s.CharField(source="inputs.currency")
    cum_price = Figure(source="inputs.cum_price", allow_null=True)
    terms = TermsField(source="inputs.terms")
    fx = Rate(source="inputs.fx", allow_null=True)
    method = s.CharField(
        source="inputs.method", help_text="`ratio`, `basket`, `fair_value`, `intrinsic_value` or `none`."
    )
    ratio = Figure(source="shown_ratio", help_text="1 where the method has none.")
    share_value = Figure(
        source="summary.share_value", allow_null=True, help_text="What ending contracts are valued on."
    )
    working = WorkingField()
    contracts = AdjustedContract(source="summary.contracts", many=True)
    warnings = CodedMessage(many=True)
    lines = s.SerializerMethodField()

    def get_in_force(self, adjustment: events.Adjustment) -> bool:
        return adjustment.market_event.applied_id == adjustment.pk

    def get_lines(self, adjustment: events.Adjustment) -> str:
        return str(reverse("api:adjustment-lines", [adjustment.pk], request=self.context["request"]))


class Line(s.Serializer):
    id = s.IntegerField(source="series_id", help_text="The series' id.")
    contract = s.CharField(source="code")
    expiry = s.DateField()
    type = s.SerializerMethodField()
    lepo = s.BooleanField()
    flex = s.BooleanField()
    adjusted = s.BooleanField()
    old_strike = Figure(allow_null=True)
    strike = Figure(allow_null=True)
    old_version = s.IntegerField()
    version = s.IntegerField()
    old_lot_size = Figure()
    lot_size = Figure()
    position_factor = s.IntegerField()
    open_interest = s.IntegerField(allow_null=True)
    settlement_price = Figure(allow_null=True)
    reference_price = Figure(allow_null=True)
    equalisation = Figure(allow_null=True, help_text="Per contract. Positive: the holder pays the writer.")
    volatility = Figure(allow_null=True)
    fair_value = Figure(allow_null=True, help_text="Per share, if the series ends.")
    close_out = Figure(allow_null=True, help_text="Per contract. Positive: the holder receives it.")

    def get_type(self, line: FormattedLine) -> str | None:
        return line.type or None


def _published_by(notices: QuerySet[models.Notice]) -> QuerySet[events.Adjustment]:
    adjustments = events.Adjustment.objects.filter(pk__in=notices.order_by().values("revision__adjustment"))
    return adjustments.select_related("market_event__market")


def _adjustment(request: Any, key: int) -> events.Adjustment:
    """The desk also reads those that wait for approval."""
    is_desk = request.user.has_perm("events.view_adjustment")
    return get_object_or_404(
        events.Adjustment.objects.all() if is_desk else _published_by(models.Notice.objects.public()), pk=key
    )


class AdjustmentList(Endpoint):
    @documented(
        "adjustments_list",
        "Published adjustments whose notice fits the filters, newest first",
        page_of(Adjustment),
        query=NoticeQuery,
    )
    def get(self, request: Any) -> Response:
        wanted = self.query(NoticeQuery)
        return self.page(_published_by(find_notices(wanted)), wanted, Adjustment, "-pk")


class AdjustmentDetail(Endpoint):
    @documented("adjustments_read", "An adjustment", Adjustment)
    def get(self, request: Any, id: int) -> Response:
        return self.one(_adjustment(request, id), Adjustment)


class LineList(Endpoint):
    @documented(
        "adjustments_lines", "An adjustment's old and new figures, series by series", page_of(Line), query=PageQuery
    )
    def get(self, request: Any, id: int) -> Response:
        adjustment = _adjustment(request, id)

        def shown(lines: list[events.AdjustmentLine]) -> list[FormattedLine]:
            return list(
                formatted_lines(adjustment, adjustment.lines.filter(pk__in=[line.pk for line in lines]).order_by("pk"))
            )

        return self.page(adjustment.lines.only("pk", "adjustment"), self.query(PageQuery), Line, shape=shown)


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
    equalisation = Figure(allow_null=True)
    difference = Figure(allow_null=True, help_text="From the earlier equalisation and close-out.")
    fair_value = Figure(allow_null=True)
    close_out = Figure(allow_null=True)
    reference_price = Figure(allow_null=True)
    ex_settlement_price = Figure(allow_null=True)
    variation_margin = Figure(allow_null=True)


class Statement(s.Serializer):
    notice = s.IntegerField(source="notice.pk")
    member = s.CharField(source="member.code")
    estimate = s.BooleanField(source="is_estimate", help_text="True while the cum day's positions are not in.")
    positions_day = s.DateField(allow_null=True)
    currency = s.CharField()
    superseded_by = s.IntegerField(source="notice.superseded_by_id", allow_null=True)
    lacks_prices = s.BooleanField(help_text="Some amounts are unknown, for want of settlement prices.")
    total = s.SerializerMethodField(help_text="Of the amounts that are known. Null while none is.")
    still_to_settle = Figure(allow_null=True, help_text="Against the statement that this one replaces.")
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


def _firm(request: Any) -> Member:
    if request.user.member is None:
        raise exceptions.PermissionDenied("Only a member firm has statements.")
    return request.user.member


def _with_figures(notices: QuerySet[models.Notice]) -> QuerySet[models.Notice]:
    return notices.filter(Q(revision__adjustment__isnull=False) | Q(revision__replaces__isnull=False))


class StatementList(Endpoint):
    @documented("statements_list", "Your firm's statements, newest first", page_of(StatementLink), query=NoticeQuery)
    def get(self, request: Any) -> Response:
        """One for each notice with figures on a company and market in which the firm has had positions."""
        wanted = self.query(NoticeQuery)
        company = OuterRef("market_event__event__company")
        held = Position.objects.filter(
            Q(series__contract__company=company) | Q(series__contract__constituents__company=company),
            member=_firm(request),
            day__lte=OuterRef("market_event__settlement_day"),
            series__expiry__gte=OuterRef("market_event__ex_date"),
            series__contract__market=OuterRef("market_event__market"),
        )
        return self.page(_with_figures(find_notices(wanted)).filter(Exists(held)), wanted, StatementLink, "-sequence")


class StatementDetail(Endpoint):
    @documented("statements_read", "Your firm's statement on the notice with this id", Statement)
    def get(self, request: Any, id: int) -> Response:
        firm = _firm(request)
        return self.one(
            statement_for(get_object_or_404(_with_figures(models.Notice.objects.public()), pk=id), firm), Statement
        )
