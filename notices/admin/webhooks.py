from typing import Any

from django.contrib import admin
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect

from contracts.admin.base import ReadOnlyAdmin

from ..models import Webhook


@admin.register(Webhook)
class WebhookAdmin(ReadOnlyAdmin):
    """An entry under All records, which leads to the page that the desk shares with the firms."""

    def changelist_view(self, request: HttpRequest, extra_context: Any = None) -> HttpResponse:
        return redirect("webhooks")

    def change_view(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        return redirect("webhooks")
