"""A firm's own statements."""

from collections import defaultdict
from datetime import date, datetime, timedelta
from decimal import Decimal

from django import forms
from django.core.paginator import Paginator
from django.db.models import Exists, OuterRef, Q
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from contracts.db.remembered import remembering
from contracts.files.responses import file_response
from contracts.forms.fields import DateInput
from events.calculation.errors import InvalidInput
from events.models import AdjustmentLine

from ..models import Notice, StatementVersion
from ..rendering.layout import with_cells
from ..statements.estimate import announced_request, estimate_for
from ..statements.files import file_name, statement_csv, statement_pdf
from ..statements.statement import Statement, statement_for
from ..statements.tables import statement_tables, totals_of
from .access import for_firms, own_firm
from .calculator import price_form, refuse
from .calculator_forms import PriceForm
from .notices import public_notice

LISTED_FOR = timedelta(days=90)
STATEMENTS_ON_A_PAGE = 25  # each is worked out when it is asked for


def _statement(request: HttpRequest, notice: Notice) -> tuple[Statement | None, PriceForm | None]:
    if notice.has_figures:
        version = request.GET.get("version")
        try:
            return statement_for(notice, own_firm(request), int(version[:9]) if version else None), None
        except (ValueError, StatementVersion.DoesNotExist):
            raise Http404 from None
    form = price_form(request, notice)
    try:
        return estimate_for(notice, own_firm(request), form.cleaned_data["price"]) if form.is_valid() else None, form
    except InvalidInput as error:
        refuse(form, error)
        return None, form


@for_firms
def statement_page(request: HttpRequest, pk: int, kind: str = "") -> HttpResponse:
    notice = public_notice(pk)
    if not (notice.has_figures or notice.can_be_estimated):
        # The link in an earlier notice leads on to the statement that now counts.
        standing = notice.market_event.notices.filter(state=Notice.State.PUBLISHED).order_by("-published_at", "-id")
        current = next(
            (candidate for candidate in standing if candidate.has_figures or candidate.can_be_estimated), None
        )
        return redirect("statement", current.pk) if current else redirect("notice", pk)
    statement, form = _statement(request, notice)
    if kind and statement:
        content = statement_csv(statement) if kind == "csv" else statement_pdf(statement, timezone.now())
        return file_response(content, file_name(statement, kind))
    context: dict[str, object] = {"notice": notice, "statement": statement, "form": form}
    context["needs_price"] = form and (notice.has_ratio or announced_request(notice, None).needs_cum_price)
    if statement:
        context |= {
            "versions": range(1, statement.versions + 1),
            "totals": totals_of(statement),
            "tables": [with_cells(table) for table in statement_tables(statement)],
        }
    return render(request, "portal/statement.html", context, status=400 if kind else 200)


class StatementFilter(forms.Form):
    ex_from = forms.DateField(label=_("Ex date from"), required=False, widget=DateInput)
    ex_to = forms.DateField(label=_("Ex date until"), required=False, widget=DateInput)

    def chosen(self, now: datetime) -> Q:
        if not self.is_valid():
            return Q(pk=None)
        first, last = self.cleaned_data["ex_from"], self.cleaned_data["ex_to"]
        if first or last:
            return Q(ex_date__range=(first or date.min, last or date.max))
        return Q(published_at__gte=now - LISTED_FOR)


@for_firms
@remembering()
def statement_list(request: HttpRequest) -> HttpResponse:
    """The statements that touch the firm, with each page's totals of what has been issued."""
    firm, form = own_firm(request), StatementFilter(request.GET)
    held = AdjustmentLine.objects.filter(series__positions__member=firm)
    standing = Notice.objects.filter(
        Exists(held.filter(adjustment=OuterRef("revision__adjustment")))
        | Exists(held.filter(adjustment=OuterRef("revision__replaces"))),
        form.chosen(timezone.now()),
        state=Notice.State.PUBLISHED,
    )
    notices = standing.select_related("revision__adjustment", "market_event__market", "market_event__event")
    page = Paginator(notices.order_by("-ex_date", "-id"), STATEMENTS_ON_A_PAGE).get_page(request.GET.get("page"))
    everything = (statement_for(notice, firm) for notice in page)
    statements = [statement for statement in everything if statement.rows or statement.booking.entries]
    totals: dict[str, Decimal] = defaultdict(Decimal)
    for statement in statements:
        if statement.booking.entries:
            totals[statement.payment_currency] += statement.booking.payable
    context = {"form": form, "page": page, "statements": statements, "totals": sorted(totals.items())}
    return render(request, "portal/statements.html", context)
