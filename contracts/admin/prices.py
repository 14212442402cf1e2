from django.contrib import admin

from ..models import Dividend, Holiday, ReferenceRate, Settlement
from ..reference.notation import trimmed
from .base import InputAdmin, RecordAdmin
from .company_links import ReturnsToCompany
from .series_names import SeriesDayAdmin


@admin.register(Settlement)
class SettlementAdmin(SeriesDayAdmin):
    when_empty = "There are no settlement prices yet. An analyst imports them, or types them in for an event."
    list_display = ["day", "series_name", "shown_price", "open_interest"]
    list_display_links = ["series_name"]
    fields = ["day", "series_name", "shown_price", "open_interest"]
    list_filter = ["day"]
    list_select_related = ["series__contract"]
    search_fields = ["=series__contract__code"]

    @admin.display(description="Price", ordering="price")
    def shown_price(self, settlement: Settlement) -> str:
        return "unknown" if settlement.price is None else f"{trimmed(settlement.price, 2):f}"


@admin.register(Dividend)
class DividendAdmin(ReturnsToCompany, InputAdmin):
    autocomplete_fields = ["company"]
    list_display = ["company", "ex_date", "shown_amount"]
    list_select_related = ["company"]
    search_fields = ["company__name", "company__isin"]
    search_help_text = "A company or an ISIN"

    @admin.display(description="Amount")
    def shown_amount(self, dividend: Dividend) -> str:
        return f"{dividend.currency} {trimmed(dividend.amount, 2):f}"


@admin.register(Holiday)
class HolidayAdmin(RecordAdmin):
    list_display = ["day", "exchange", "status", "reason"]

    def status(self, holiday: Holiday) -> str:
        return "Open" if holiday.reopened else "Closed"


@admin.register(ReferenceRate)
class ReferenceRateAdmin(RecordAdmin):
    list_display = ["day", "base", "quote", "shown_rate"]
    list_filter = ["day", ("quote", admin.AllValuesFieldListFilter)]
    search_fields = ["=base", "=quote"]

    @admin.display(description="Rate", ordering="rate")
    def shown_rate(self, rate: ReferenceRate) -> str:
        return f"{rate.base} 1 = {rate.quote} {trimmed(rate.rate):f}"
