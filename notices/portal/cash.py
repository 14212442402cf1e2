"""A firm's own cash entries."""

from collections import defaultdict
from datetime import date
from decimal import Decimal
from typing import NamedTuple

from django import forms
from django.core.paginator import Paginator
from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils.translation import gettext_lazy as _

from contracts.forms.fields import DateInput

from ..models import CashEntry
from ..statements.exports import ENTRY_COLUMNS, entries_of, entry_row
from .access import for_firms, own_firm
from .exporting import ANY, FirmFilter, exported

ENTRIES_ON_A_PAGE = 100


class CashFilter(FirmFilter):
    lookups = {"kind": "kind", "value_from": "value_date__gte", "value_to": "value_date__lte"}

    kind = forms.ChoiceField(label=_("Kind"), required=False, choices=[*ANY, *CashEntry.Kind.choices])
    value_from = forms.DateField(label=_("Value date from"), required=False, widget=DateInput)
    value_to = forms.DateField(label=_("Value date until"), required=False, widget=DateInput)


class DayTotal(NamedTuple):
    value_date: date
    currency: str
    amount: Decimal


def by_value_date(entries: QuerySet[CashEntry]) -> list[DayTotal]:
    """Historic entries are not due, and a day whose entries cancel out has no payment."""
    sums: dict[tuple[date, str], Decimal] = defaultdict(Decimal)
    for day, currency, amount in entries.filter(historic=False).values_list("value_date", "currency", "amount"):
        sums[day, currency] += amount
    return [DayTotal(*key, amount) for key, amount in sorted(sums.items()) if amount]


@for_firms
def cash_list(request: HttpRequest, kind: str = "") -> HttpResponse:
    form = CashFilter(request.GET, is_export=bool(kind))
    entries = form.narrow(entries_of(own_firm(request))).order_by("-value_date", "-sequence")
    if kind and form.is_valid():
        return exported("cash", kind, ENTRY_COLUMNS, map(entry_row, entries.iterator(chunk_size=2000)))
    page = Paginator(entries, ENTRIES_ON_A_PAGE).get_page(request.GET.get("page"))
    days: dict[date, tuple[list[CashEntry], list[DayTotal]]] = {entry.value_date: ([], []) for entry in page}
    for entry in page:
        days[entry.value_date][0].append(entry)
    for total in by_value_date(entries.filter(value_date__in=days)):
        days[total.value_date][1].append(total)
    context = {"form": form, "page": page, "days": [(day, *rows) for day, rows in days.items()]}
    return render(request, "portal/cash.html", context, status=400 if kind else 200)
