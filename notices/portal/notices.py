"""The list of published notices, and a notice's page and files."""

from typing import Any

from django import forms
from django.contrib import messages
from django.core.paginator import Paginator
from django.db.models import Q
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils import timezone
from django.utils.translation import gettext_lazy as _
from django.views.decorators.http import require_POST

from contracts.db.decimals import DIGITS, TERMS_DECIMALS, FigureInput
from contracts.models import Series
from events.models import Adjustment
from events.results.lines import formatted_lines
from events.results.wording import short_day

from ..models import Notice
from ..rendering.downloads import document_response
from ..rendering.layout import for_page, with_cells
from ..search import NoticeFilter, find_contracts, find_notices, find_series
from ..services.subscriptions import acknowledge_notice
from .access import firm_of, for_firms, for_readers, user_of
from .chart import strike_chart
from .firm_rows import FirmRow

ON_A_PAGE = 25


@for_readers
def notice_list(request: HttpRequest) -> HttpResponse:
    form = NoticeFilter(request.GET)
    found = find_notices(form.cleaned_data) if form.is_valid() else Notice.objects.none()
    query = form.cleaned_data.get("q", "")
    contracts = find_contracts(query)
    page = Paginator(found, ON_A_PAGE).get_page(request.GET.get("page"))
    context = {
        "form": form,
        "page": page,
        "rows": [FirmRow(notice) for notice in page],
        "contracts": contracts,
        "series": find_series(contracts, query),
    }
    return render(request, "portal/notices.html", context)


class LineFilter(forms.Form):
    contract = forms.ChoiceField(label=_("Contract"), required=False)
    expiry = forms.ChoiceField(label=_("Expiry"), required=False)
    type = forms.ChoiceField(label=_("Type"), required=False, choices=[("", _("Any")), *Series.Type.choices])
    strike = FigureInput(label=_("Old or new strike"), required=False, max_digits=DIGITS, decimal_places=TERMS_DECIMALS)

    def __init__(self, data: Any, adjustment: Adjustment) -> None:
        super().__init__(data)
        self.adjustment = adjustment
        self._ids = {spec["code"]: spec["id"] for spec in adjustment.inputs["contracts"]}
        expiries = adjustment.lines.order_by("expiry").values_list("expiry", flat=True).distinct()
        choices = {
            "contract": [(code, code) for code in self._ids],
            "expiry": [(str(expiry), short_day(expiry)) for expiry in expiries],
        }
        for name, options in choices.items():
            self.fields[name] = forms.ChoiceField(
                label=self.fields[name].label, required=False, choices=[("", _("Any")), *options]
            )

    def lines(self) -> Any:
        if not self.is_valid():
            return self.adjustment.lines.none().order_by("id")
        data = self.cleaned_data
        wanted = {"contract_id": self._ids.get(data["contract"]), "expiry": data["expiry"], "type": data["type"]}
        lines = self.adjustment.lines.filter(**{name: value for name, value in wanted.items() if value}).order_by("id")
        return (
            lines if data["strike"] is None else lines.filter(Q(old_strike=data["strike"]) | Q(strike=data["strike"]))
        )


def public_notice(pk: int) -> Notice:
    return get_object_or_404(Notice.objects.public().select_related("revision", "market_event__market"), pk=pk)


@for_readers
def notice_page(request: HttpRequest, pk: int) -> HttpResponse:
    notice, firm = public_notice(pk), firm_of(request)
    revision = notice.current
    context = {
        "notice": notice,
        "content": revision.content,
        "sections": for_page(revision),
        "gist": [
            {
                **section,
                "blocks": [with_cells(block) if block["type"] == "table" else block for block in section["blocks"]],
            }
            for section in notice.gist["sections"]
        ],
        "notices": notice.market_event.notices.public().exclude(pk=pk).order_by("published_at"),
        "sha256": notice.documents.values_list("sha256", flat=True).get(kind="pdf"),
        "firm": firm,
        "acknowledgement": notice.acknowledgements.filter(member=firm.pk if firm else 0).first(),
    }
    if adjustment := revision.adjustment:
        form = LineFilter(request.GET, adjustment)
        page: Any = Paginator(form.lines(), ON_A_PAGE).get_page(request.GET.get("page"))
        context |= {
            "form": form,
            "page": page,
            "lines": list(formatted_lines(adjustment, page.object_list)),
            "ends": adjustment.method.ends_contracts,
            "without_ratio": not (adjustment.method.changes_terms or adjustment.rulebook.has_multiplier),
            "chart": strike_chart(adjustment),
        }
    return render(request, "portal/notice.html", context)


@for_readers
def notice_file(request: HttpRequest, pk: int, kind: str) -> HttpResponse:
    return document_response(request, public_notice(pk), kind)


@for_firms
@require_POST
def acknowledge(request: HttpRequest, pk: int) -> HttpResponse:
    acknowledge_notice(notice=public_notice(pk), actor=user_of(request), now=timezone.now())
    messages.success(request, _("The desk now sees that your firm has read this notice."))
    return redirect("notice", pk)
