from typing import Any

from django import forms
from django.contrib import admin
from django.db.models import QuerySet
from django.http import HttpRequest
from django.shortcuts import redirect
from django.urls import reverse
from django.utils.html import format_html

from ..forms.fields import CapitalsField, IsinField
from ..models import Company, Contract, Listing
from ..reference.notation import trimmed
from .base import PlainFields, RecordAdmin

CONTRACT_FIELDS = [
    "code",
    "market",
    "kind",
    "standard_lot",
    "strike_decimals",
    "price_decimals",
    "exercise",
    "settlement",
]


class CompanyForm(forms.ModelForm[Company]):
    isin = IsinField(label="ISIN")


class ContractForm(forms.ModelForm[Contract]):
    code = CapitalsField(max_length=12, widget=forms.TextInput(attrs={"size": 8}))

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        if self.instance.pk and self.instance.series.exists():
            for name in {"company", "market", "kind"} & set(self.fields):
                self.fields[name].disabled = True


class ListingForm(forms.ModelForm[Listing]):
    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        if self.instance.pk and "market" in self.fields:
            self.fields["market"].disabled = True


@admin.display(description="Series")
def series_links(contract: Contract) -> str:
    if not contract.pk:
        return ""
    return format_html(
        '<a href="{0}?contract={2}">Show</a> · <a href="{1}?contract={2}">List new</a> · '
        '<a href="{3}">In the portal</a>',
        reverse("admin:contracts_series_changelist"),
        reverse("admin:contracts_series_add"),
        contract.pk,
        reverse("contract", args=[contract.pk]),
    )


class ListingInline(PlainFields, admin.TabularInline[Listing, Company]):
    model = Listing
    form = ListingForm
    fields = ["market", "exchange", "price_name", "currency"]
    verbose_name = "market"
    verbose_name_plural = "Markets, and where each takes the share price from"

    def get_extra(self, request: HttpRequest, obj: Any = None, **kwargs: Any) -> int:
        return 0 if obj else 1


class ContractInline(PlainFields, admin.TabularInline[Contract, Company]):
    model = Contract
    form = ContractForm
    fields = [*CONTRACT_FIELDS, "series"]
    readonly_fields = ["series"]
    series = staticmethod(series_links)

    def get_extra(self, request: HttpRequest, obj: Any = None, **kwargs: Any) -> int:
        return 0 if obj else 2


@admin.register(Company)
class CompanyAdmin(RecordAdmin):
    form = CompanyForm
    fields = ["name", "isin"]
    inlines = [ListingInline, ContractInline]
    list_display = ["name", "isin", "contract_codes"]
    search_fields = ["name", "isin", "contracts__code", "former_identities__name", "former_identities__isin"]

    def get_queryset(self, request: HttpRequest) -> QuerySet[Company]:
        return super().get_queryset(request).prefetch_related("contracts")

    def has_delete_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return False  # the audit trail refers to it

    def response_add(self, request: HttpRequest, obj: Company, post_url_continue: Any = None) -> Any:
        # A new company's next step is to list series, and its own page has the links for that.
        response = super().response_add(request, obj, post_url_continue)
        return redirect("admin:contracts_company_change", obj.pk) if "_save" in request.POST else response

    @admin.display(description="Contracts")
    def contract_codes(self, company: Company) -> str:
        return ", ".join(contract.code for contract in company.contracts.all())


@admin.register(Contract)
class ContractAdmin(RecordAdmin):
    form = ContractForm
    fields = ["company", *CONTRACT_FIELDS]
    autocomplete_fields = ["company"]
    list_display = ["code", "company", "market", "kind", "lot", "status", series_links]
    list_filter = ["market", "kind"]
    list_select_related = ["company", "market"]
    search_fields = ["code", "company__name", "company__isin"]

    @admin.display(description="Standard lot")
    def lot(self, contract: Contract) -> str:
        return f"{trimmed(contract.standard_lot):f}"
