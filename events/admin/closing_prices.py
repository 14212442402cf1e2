from typing import Any

from django import forms
from django.contrib import admin
from django.http import HttpRequest

from contracts.admin.base import InputAdmin, acting
from contracts.admin.company_links import ReturnsToCompany
from contracts.errors import Refusal
from contracts.forms.fields import LongSelect
from contracts.models import ClosingPrice, Listing
from contracts.reference.notation import trimmed

from ..forms.prices import confirmation
from ..services.prices import add_close, enter_close


class ListingChoice(forms.ModelChoiceField[Listing]):
    widget = LongSelect

    def label_from_instance(self, listing: Listing) -> str:
        return f"{listing.company}: {listing.source_name} in {listing.currency}, for {listing.market}"


class NewCloseForm(forms.ModelForm[ClosingPrice]):
    listing = ListingChoice(
        Listing.objects.select_related("company", "market").order_by("company__name"), label="Share"
    )
    confirmed = confirmation()


class CorrectCloseForm(forms.ModelForm[ClosingPrice]):
    confirmed = confirmation()


@admin.register(ClosingPrice)
class ClosingPriceAdmin(ReturnsToCompany, InputAdmin):
    list_display = ["company", "day", "shown_price", "exchange", "price_name"]
    list_filter = ["day"]
    list_select_related = ["company"]
    search_fields = ["company__name", "company__isin"]
    search_help_text = "A company or an ISIN"

    def get_form(self, request: HttpRequest, obj: Any = None, *args: Any, **kwargs: Any) -> Any:
        return super().get_form(request, obj, *args, **{**kwargs, "form": CorrectCloseForm if obj else NewCloseForm})

    def get_readonly_fields(self, request: HttpRequest, obj: Any = None) -> list[str]:
        return ["company", "exchange", "price_name", "currency", "day"] if obj else []

    def get_fields(self, request: HttpRequest, obj: Any = None) -> Any:
        which = self.get_readonly_fields(request, obj) or ["listing", "day"]
        return [*which, "price", *(["confirmed"] if request.method == "POST" else [])]

    def save_model(self, request: HttpRequest, obj: Any, form: Any, change: bool) -> None:
        listing = form.cleaned_data.get("listing") or _listing_of(obj)
        confirmed = form.cleaned_data["confirmed"]
        enter = enter_close if change else add_close
        close = enter(listing=listing, day=obj.day, price=obj.price, confirmed=confirmed, **acting(request))
        obj.pk = close.pk
        obj.refresh_from_db()

    @admin.display(description="Price", ordering="price")
    def shown_price(self, close: ClosingPrice) -> str:
        return f"{close.currency} {trimmed(close.price, 2):f}"


def _listing_of(close: ClosingPrice) -> Listing:
    source = {"exchange": close.exchange, "price_name": close.price_name, "currency": close.currency}
    listing = close.company.listings.filter(**source).first()
    if listing is None:
        raise Refusal("No market takes its share price from this source any more.")
    return listing
