"""Adjustments with their lines."""

from typing import Any

from django.db.models import QuerySet
from django.shortcuts import get_object_or_404
from drf_spectacular.utils import extend_schema_serializer
from rest_framework import serializers as s
from rest_framework.response import Response
from rest_framework.reverse import reverse

from events import models as events
from events.models.records import ContractSummary
from events.results.lines import FormattedLine, formatted_lines

from .. import models
from ..search import find_notices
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
        source="inputs.method",
        help_text="`ratio`, `basket`, `fair_value`, `intrinsic_value`, `lot_first`, `divisor`, `subtraction`, "
        "`deliverable` or `none`.",
    )
    ratio = Figure(source="shown_ratio", help_text="1 where the method has none.")
    divisor = Figure(source="working.divisor", allow_null=True, help_text="What strikes are divided by, if they are.")
    deduction = Figure(
        source="working.deduction", allow_null=True, help_text="What is taken off strikes, if anything is."
    )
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
    new_contract = s.CharField(source="new_code", help_text="Its code from the ex date.")
    remainder_contract = s.CharField(source="remainder_code", allow_null=True, help_text="The remainder class, if any.")
    remainder_lot_size = Figure(source="remainder_lot", allow_null=True, help_text="No part of `lot_size`.")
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
