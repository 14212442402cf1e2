from typing import Any

from django.contrib import admin, messages
from django.db import transaction
from django.db.models import Prefetch, QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.urls import path, reverse
from django.utils import timezone

from ..errors import Refusal
from ..forms.series import ListSeriesForm, SplitForm
from ..models import Series, SeriesTerms
from ..models.series import LONG_AGO
from ..queries.calendars import market_calendar
from ..reference.notation import long_date
from ..services.remarks import failing_checks
from ..services.series import MissedAdjustment, list_series, override_split, withdraw_series
from .base import ReadOnlyAdmin, acting, add_refusal, need, page, warn_of
from .form_guard import Edited, guard


class AliveFilter(admin.SimpleListFilter):
    title = "status"
    parameter_name = "life"

    def lookups(self, request: HttpRequest, model_admin: Any) -> list[tuple[str, str]]:
        return [("alive", "Alive"), ("gone", "Expired or withdrawn")]

    def queryset(self, request: HttpRequest, queryset: QuerySet[Series]) -> QuerySet[Series]:
        alive = {"expiry__gte": timezone.localdate(), "withdrawn_on": None}
        return {"alive": queryset.filter(**alive), "gone": queryset.exclude(**alive)}.get(self.value() or "", queryset)


def _newest(series: Series) -> SeriesTerms:
    return list(series.terms.all())[-1]


@admin.register(Series)
class SeriesAdmin(ReadOnlyAdmin):
    """A series is listed and withdrawn, never edited: only an approved notice changes its terms."""

    actions = ["withdraw"]
    list_display = ["contract", "expiry", "type_and_traits", "strike", "lot", "version", "since", "number"]
    list_display_links = ["expiry"]
    list_filter = [AliveFilter, "contract__market", "contract__kind"]
    search_fields = ["=contract__code", "contract__company__name", "=contract__company__isin"]
    search_help_text = "A contract code, a company or an ISIN"
    ordering = ["contract_id", "expiry", "id"]
    fields = ["contract", "expiry", "type_and_traits", "listed_on", "suspended_on", "withdrawn_on", "number"]

    def get_queryset(self, request: HttpRequest) -> QuerySet[Series]:
        terms = Prefetch("terms", SeriesTerms.objects.order_by("valid_from"))
        return super().get_queryset(request).select_related("contract").prefetch_related(terms)

    def has_add_permission(self, request: HttpRequest) -> bool:
        return request.user.has_perm("contracts.add_series")

    def has_withdraw_permission(self, request: HttpRequest) -> bool:
        return request.user.has_perm("contracts.change_series")

    def get_urls(self) -> list[Any]:
        return [
            path("<int:pk>/split/", self.admin_site.admin_view(self.split), name="contracts_series_split"),
            *super().get_urls(),
        ]

    def render_change_form(self, request: HttpRequest, context: dict[str, Any], *args: Any, **kwargs: Any) -> Any:
        context["subtitle"] = str(_newest(context["original"]))
        return super().render_change_form(request, context, *args, **kwargs)

    def split(self, request: HttpRequest, pk: int) -> HttpResponse:
        need(request, "contracts.change_series")
        series = get_object_or_404(self.get_queryset(request), pk=pk)
        edited = Edited({f"deliverable:{pk}"}, series.contract.company_id)
        return guard(request, edited, lambda: self._split_form(request, series))

    def _split_form(self, request: HttpRequest, series: Series) -> HttpResponse:
        terms = _newest(series)
        form = SplitForm(request.POST or None, initial={"whole_shares": terms.whole_shares})
        if form.is_valid():
            try:
                override_split(series=series, **form.cleaned_data, **acting(request))
            except Refusal as refusal:
                add_refusal(form, refusal)
            else:
                return redirect("admin:contracts_series_change", series.pk)
        explanation = f"The lot is {terms.shown_lot}. What is not delivered in shares is settled in cash."
        return page(
            request, "desk/form.html", f"What {terms} delivers", form=form, explanation=explanation, button="Save"
        )

    def add_view(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        need(request, "contracts.add_series")
        form = ListSeriesForm(request.POST or None, initial={"contract": request.GET.get("contract")})
        if form.is_valid():
            contract = form.cleaned_data["contract"]
            try:
                wanted = form.series()
                count = list_series(
                    contract=contract,
                    series=wanted,
                    listed_on=form.first_day(market_calendar(contract.market).local_day(timezone.now())),
                    confirmed=form.cleaned_data["confirmed"],
                    **acting(request),
                )
            except Refusal as refusal:
                add_refusal(form, refusal)
                if isinstance(refusal, MissedAdjustment):
                    form.ask_to_confirm()
            else:
                known = f" {len(wanted) - count} were listed already." if count < len(wanted) else ""
                messages.success(request, f"Listed {count} series of {contract}.{known}")
                warn_of(request, failing_checks(contract.company_id, timezone.now()))
                return redirect(f"{reverse('admin:contracts_series_changelist')}?contract={contract.pk}")
        return page(request, "desk/form.html", "List series", form=form, button="List the series")

    @admin.action(description="Withdraw as listed by mistake", permissions=["withdraw"])
    def withdraw(self, request: HttpRequest, queryset: QuerySet[Series]) -> None:
        try:
            with transaction.atomic():
                for series in queryset:
                    withdraw_series(series=series, **acting(request))
        except Refusal as refusal:
            messages.error(request, str(refusal))
        else:
            messages.success(request, f"Withdrew {len(queryset)} series.")

    @admin.display(description="Type")
    def type_and_traits(self, series: Series) -> str:
        traits = {
            series.get_type_display() or series.contract.get_kind_display(): True,
            "LEPO": series.lepo,
            "flexible": series.flex,
            "suspended": series.suspended_on,
            "withdrawn": series.withdrawn_on,
        }
        return ", ".join(name for name, applies in traits.items() if applies)

    @admin.display(description="Id in files", ordering="id")
    def number(self, series: Series) -> int:
        return series.pk

    def strike(self, series: Series) -> str | None:
        strike = _newest(series).shown_strike
        return None if strike is None else f"{strike:f}"

    def lot(self, series: Series) -> str:
        return f"{_newest(series).shown_lot:f}"

    def version(self, series: Series) -> int:
        return _newest(series).version

    @admin.display(description="Terms from")
    def since(self, series: Series) -> str:
        terms = _newest(series)
        if terms.valid_from == LONG_AGO:
            return ""
        day = long_date(terms.valid_from)
        return f"{day} (adjusted)" if terms.adjusted else day
