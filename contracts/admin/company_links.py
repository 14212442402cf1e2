"""The ways from a record to its company's page."""

from typing import Any

from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import reverse

from ..models import Record


def company_url(company_id: int | None) -> str:
    return reverse("admin:contracts_company_page", args=[company_id])


class ReturnsToCompany:
    """A form that was opened from a company's page leads back to it."""

    def response_post_save_add(self, request: HttpRequest, obj: Record) -> Any:
        return _back(request, obj) or super().response_post_save_add(request, obj)  # type: ignore[misc]

    def response_post_save_change(self, request: HttpRequest, obj: Record) -> Any:
        return _back(request, obj) or super().response_post_save_change(request, obj)  # type: ignore[misc]


def _back(request: HttpRequest, record: Record) -> HttpResponse | None:
    return redirect(company_url(record.company_key)) if request.GET.get("from") == "company" else None
