"""A firm's own positions."""

from django import forms
from django.db.models import Exists, OuterRef, QuerySet, Subquery
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from contracts.forms.fields import DateInput
from contracts.models import Contract, Position, Series

from ..statements.exports import POSITION_COLUMNS, as_now, position_row, positions_of
from .access import for_firms, own_firm
from .exporting import ANY, FirmFilter, exported
from .long_lists import page_through


class PositionFilter(FirmFilter):
    lookups = {"kind": "series__contract__kind", "expiry": "series__expiry"}
    contract = "series__contract"

    kind = forms.ChoiceField(label=_("Type"), required=False, choices=[*ANY, *Contract.Kind.choices])
    expiry = forms.DateField(label=_("Expiry"), required=False, widget=DateInput)


@for_firms
def position_list(request: HttpRequest, kind: str = "") -> HttpResponse:
    """The firm's latest positions, under the terms and multiples that published events have given them since."""
    form = PositionFilter(request.GET, is_export=bool(kind))
    firm, today = own_firm(request), timezone.localdate()

    def held_in(contract_ids: list[int] | None) -> QuerySet[Position]:
        # With a join, PostgreSQL expects few positions, and reads through all contracts for each.
        code = Subquery(Contract.objects.filter(pk=OuterRef("series__contract")).order_by().values("code"))
        held = form.narrow(positions_of(firm, today, contract_ids))
        return held.order_by(code, "series__contract_id", "series__expiry", "series", "account")

    if kind and form.is_valid():
        return exported("positions", kind, POSITION_COLUMNS, map(position_row, as_now(held_in(None))))
    live = Contract.objects.filter(Exists(Series.objects.filter(contract=OuterRef("pk"), expiry__gte=today)))
    found = page_through(live.order_by("code", "pk"), held_in, request.GET.get("page"))
    context = {"form": form, **found._asdict(), "rows": as_now(found.page)}
    return render(request, "portal/positions.html", context, status=400 if kind else 200)
