import re
from typing import Any

from django import forms
from django.contrib import admin
from django.db.models import Q, QuerySet
from django.http import HttpRequest
from django.shortcuts import redirect
from django.urls import reverse
from django.utils.html import format_html

from ..forms.fields import CapitalsField, IsinField
from ..models import Company, Contract, Listing, Market
from ..reference.notation import trimmed
from .base import PlainFields, RecordAdmin
from .company_links import ReturnsToCompany, company_url

CONTRACT_FIELDS = [
    "code",
    "market",
    "kind",
    "standard_lot",
    "strike_decimals",
    "price_decimals",
    "tick",
    "exercise",
    "settlement",
]
FOR_OPTIONS = ("strike_decimals", "exercise")
FROM_THE_MARKET = ("price_name", "currency")


def _without_unused_tick(fields: Any) -> list[str]:
    is_used = Market.objects.filter(Q(has_ticks=True) | Q(contracts__tick__isnull=False)).exists()
    return [name for name in fields if name != "tick" or is_used]


class CompanyForm(forms.ModelForm[Company]):
    isin = IsinField(label="ISIN")


class ContractForm(forms.ModelForm[Contract]):
    code = CapitalsField(max_length=12, widget=forms.TextInput(attrs={"size": 8}))

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        if self.instance.pk and self.instance.series.exists():
            for name in {"company", "market", "kind"} & set(self.fields):
                self.fields[name].disabled = True
        for name in {*FOR_OPTIONS, "settlement"} & set(self.fields):
            self.fields[name].required = False
        self.was_dividend_future = self.instance.kind == Contract.Kind.DIVIDEND_FUTURE
        if self.was_dividend_future and self.instance.settlement != Contract.Delivery.CASH:
            # A dividend future hides this field, unless it was stored with another settlement than cash.
            for name in {"settlement"} & set(self.fields):
                self.fields[name].widget.attrs["data-shown"] = True

    def clean(self) -> None:
        """Fields that do not apply to the kind of contract may be left empty, and then keep their value."""
        super().clean()
        data = self.cleaned_data
        kind = data.get("kind")
        needed = {Contract.Kind.OPTION: [*FOR_OPTIONS, "settlement"], Contract.Kind.FUTURE: ["settlement"]}
        for name in (*FOR_OPTIONS, "settlement"):
            if name in data and data[name] in (None, ""):
                if name in needed.get(kind, []):  # type: ignore[arg-type]
                    self.add_error(name, self.fields[name].error_messages["required"])
                else:
                    data[name] = getattr(self.instance, name)
        if data.get("tick") and "tick" in self.changed_data and (market := data.get("market")) and not market.has_ticks:
            self.add_error("tick", f"Contracts on {market} have no ticks. Leave this empty.")
        if kind == Contract.Kind.DIVIDEND_FUTURE and not self.was_dividend_future:
            data["settlement"] = self.instance.settlement = Contract.usual_settlement(kind)


class CompanyContractForm(ContractForm):
    """A row of the company's form. With only one market above, the row need not name it."""

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        market = self.fields.get("market")
        if isinstance(market, forms.ModelChoiceField) and not self.instance.pk:
            market.required, market.empty_label = False, "As above"

    def clean_market(self) -> Any:
        if market := self.cleaned_data["market"]:
            return market
        # A stored row's market cannot be changed, so the browser sends only the row's id.
        keys = [key for key in self._above("id") if re.fullmatch(r"[0-9]{1,18}", key)]
        markets = self._above("market") | {str(row.market_id) for row in Listing.objects.filter(pk__in=keys)}
        if len(markets) != 1:
            raise forms.ValidationError("Choose the market. “As above” needs exactly one market above.")
        return self.fields["market"].clean(markets.pop())

    def _above(self, field: str) -> set[str]:
        """What was sent for one field of the markets' rows, but for those that are being removed."""
        rows = filter(None, (re.fullmatch(rf"(listings-[0-9]+)-{field}", name) for name in self.data))
        return {self.data[row[0]] for row in rows if not self.data.get(f"{row[1]}-DELETE")} - {""}


class ListingForm(forms.ModelForm[Listing]):
    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        if self.instance.pk and "market" in self.fields:
            self.fields["market"].disabled = True
        market: Any = self.fields.get("market")
        if market and not self.instance.pk and market.queryset.count() == 1:
            market.empty_label = None  # so the browser chooses the only one
        for name in set() if self.instance.pk else set(FROM_THE_MARKET) & set(self.fields):
            field: Any = self.fields[name]
            field.choices = [("", "The market's usual"), *field.choices]
            field.required, field.initial, self.initial[name] = False, "", ""

    def has_changed(self) -> bool:
        """A new row in which only the price name or the currency is set counts as empty, and is not saved."""
        return super().has_changed() and bool(self.instance.pk or set(self.changed_data) - set(FROM_THE_MARKET))

    def clean(self) -> None:
        super().clean()
        data = self.cleaned_data
        if self.errors:
            return
        market = data["market"]
        data["price_name"] = data["price_name"] or market.price_name
        data["currency"] = data["currency"] or market.currency_for(data["exchange"])
        if not data["currency"]:
            self.add_error("currency", f"Choose it. Shares on this exchange are not usually in {market.currency}.")


@admin.display(description="Series")
def series_links(contract: Contract) -> str:
    if not contract.pk:
        return ""
    return format_html(
        '<a href="{}?contract={}">Show</a> · <a href="{}">In the portal</a>',
        reverse("admin:contracts_series_changelist"),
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
    form = CompanyContractForm
    fields = [*CONTRACT_FIELDS]

    def get_fields(self, request: HttpRequest, obj: Any = None) -> Any:
        return _without_unused_tick(super().get_fields(request, obj))

    def get_extra(self, request: HttpRequest, obj: Any = None, **kwargs: Any) -> int:
        return 0 if obj else 4


@admin.register(Company)
class CompanyAdmin(RecordAdmin):
    form = CompanyForm
    fields = ["name", "isin"]
    inlines = [ListingInline, ContractInline]
    list_display = ["linked_name", "isin", "contract_codes"]
    list_display_links = None
    search_help_text = "A name, an ISIN or a contract code"
    search_fields = ["name", "isin", "contracts__code", "former_identities__name", "former_identities__isin"]

    def get_queryset(self, request: HttpRequest) -> QuerySet[Company]:
        return super().get_queryset(request).prefetch_related("contracts")

    def has_delete_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return False  # the audit trail refers to it

    def response_post_save_add(self, request: HttpRequest, obj: Company) -> Any:
        return redirect(company_url(obj.pk))

    def response_post_save_change(self, request: HttpRequest, obj: Company) -> Any:
        return redirect(company_url(obj.pk))

    @admin.display(description="Name", ordering="name")
    def linked_name(self, company: Company) -> str:
        return format_html('<a href="{}">{}</a>', company_url(company.pk), company.name)

    @admin.display(description="Contracts")
    def contract_codes(self, company: Company) -> str:
        return ", ".join(contract.code for contract in company.contracts.all())


@admin.register(Contract)
class ContractAdmin(ReturnsToCompany, RecordAdmin):
    form = ContractForm
    fields = ["company", *CONTRACT_FIELDS]
    autocomplete_fields = ["company"]
    list_display = ["code", "company", "market", "kind", "lot", "status", series_links]
    list_filter = ["market", "kind"]
    list_select_related = ["company", "market"]
    search_fields = ["code", "company__name", "company__isin"]

    def get_fields(self, request: HttpRequest, obj: Any = None) -> Any:
        """On a form that can be changed, the style sheet hides an option's fields as another kind is chosen."""
        fields = _without_unused_tick(super().get_fields(request, obj))
        if obj and not obj.is_option and not self.has_change_permission(request, obj):
            return [name for name in fields if name not in FOR_OPTIONS]
        return fields

    @admin.display(description="Standard lot")
    def lot(self, contract: Contract) -> str:
        return f"{trimmed(contract.standard_lot):f}"
