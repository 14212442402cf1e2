"""A firm's own statements."""

from collections import defaultdict
from datetime import timedelta
from decimal import Decimal

from django.core.paginator import Paginator
from django.db.models import Exists, OuterRef
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils import timezone

from contracts.files.responses import file_response
from contracts.models import Member
from events.calculation.errors import InvalidInput
from events.calculation.ratio import needs_cum_price
from events.models import AdjustmentLine

from ..models import Notice
from ..rendering.layout import with_cells
from ..statements.estimate import announced_request, estimate_for
from ..statements.files import statement_csv, statement_pdf, statement_tables, totals_of
from ..statements.statement import Statement, statement_for
from .access import firm_of, for_firms
from .calculator import price_form, refuse
from .calculator_forms import PriceForm
from .notices import public_notice

LISTED_FOR = timedelta(days=90)
STATEMENTS_ON_A_PAGE = 25  # each is worked out when it is asked for


def _firm(request: HttpRequest) -> Member:
    firm = firm_of(request)
    assert firm is not None
    return firm


def _statement(request: HttpRequest, notice: Notice) -> tuple[Statement | None, PriceForm | None]:
    if notice.has_figures:
        return statement_for(notice, _firm(request)), None
    form = price_form(request, notice)
    try:
        return estimate_for(notice, _firm(request), form.cleaned_data["price"]) if form.is_valid() else None, form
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
        return file_response(content, f"{notice.file_stem}-{statement.member.code}.{kind}")
    context: dict[str, object] = {"notice": notice, "statement": statement, "form": form}
    context["needs_price"] = form and (notice.has_ratio or needs_cum_price(announced_request(notice, None).terms))
    if statement:
        context |= {
            "totals": totals_of(statement),
            "tables": [with_cells(table) for table in statement_tables(statement)],
        }
    return render(request, "portal/statement.html", context, status=400 if kind else 200)


@for_firms
def statement_list(request: HttpRequest) -> HttpResponse:
    """The statements of the last 90 days that touch the firm, with each page's totals per currency."""
    firm, since = _firm(request), timezone.now() - LISTED_FOR
    held = AdjustmentLine.objects.filter(series__positions__member=firm)
    standing = Notice.objects.filter(
        Exists(held.filter(adjustment=OuterRef("revision__adjustment")))
        | Exists(held.filter(adjustment=OuterRef("revision__replaces"))),
        state=Notice.State.PUBLISHED,
        published_at__gte=since,
    )
    notices = standing.select_related("revision__adjustment", "market_event__market", "market_event__event").order_by(
        "-ex_date", "-id"
    )
    page = Paginator(notices, STATEMENTS_ON_A_PAGE).get_page(request.GET.get("page"))
    statements = [statement for statement in (statement_for(notice, firm) for notice in page) if statement.rows]
    totals: dict[str, Decimal] = defaultdict(Decimal)
    for statement in statements:
        if not statement.total_is_unknown:
            totals[statement.currency] += statement.total
    context = {
        "page": page,
        "statements": statements,
        "totals": sorted(totals.items()),
        "has_replacements": any(statement.still_to_settle is not None for statement in statements),
    }
    return render(request, "portal/statements.html", context)
