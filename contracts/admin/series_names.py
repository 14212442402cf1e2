"""A series by its terms, in the lists of what is kept for each series and day."""

from typing import Any

from django.contrib import admin
from django.db.models import Prefetch, QuerySet
from django.http import HttpRequest

from ..models import Position, SeriesTerms, Settlement
from .base import ReadOnlyAdmin


class SeriesDayAdmin(ReadOnlyAdmin):
    search_help_text = "A contract code"

    def get_queryset(self, request: HttpRequest) -> QuerySet[Any]:
        terms = Prefetch("series__terms", SeriesTerms.objects.order_by("valid_from"))
        return super().get_queryset(request).prefetch_related(terms)

    def lookup_allowed(self, lookup: str, value: str, request: HttpRequest | None = None) -> bool:
        return lookup == "series__contract" or super().lookup_allowed(lookup, value, request)

    def render_change_form(self, request: HttpRequest, context: dict[str, Any], *args: Any, **kwargs: Any) -> Any:
        record = context["original"]
        context["subtitle"] = f"{self.series_name(record)} on {record.day}"
        return super().render_change_form(request, context, *args, **kwargs)

    @admin.display(description="Series", ordering="series")
    def series_name(self, record: Settlement | Position) -> str:
        """By the terms of the record's own day."""
        terms = list(record.series.terms.all())
        return str(next((one for one in reversed(terms) if one.valid_from <= record.day), terms[0]))
