from functools import wraps
from typing import Any

from django import forms
from django.contrib import admin
from django.contrib.auth.views import redirect_to_login
from django.core.exceptions import PermissionDenied
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import path, reverse


def _has_form(response: Any) -> bool:
    context = getattr(response, "context_data", None) or {}
    if "adminform" in context:
        return bool(context["has_change_permission"] or context["add"])
    # A list's only form is that of its actions.
    return any(isinstance(value, forms.BaseForm) for name, value in context.items() if name != "action_form")


class DeskSite(admin.AdminSite):
    """The admin, with the desk home as its index. Views are imported late: the site exists before any model."""

    site_title = site_header = "Exdate desk"
    enable_nav_sidebar = False
    empty_value_display = "–"

    def admin_view(self, view: Any, cacheable: bool = False) -> Any:
        """A browser may keep a form's page for its Back button. No other page is stored, nor one with a password."""
        guarded = super().admin_view(view, cacheable)

        @wraps(guarded)
        def keeping_forms(request: HttpRequest, *args: Any, **kwargs: Any) -> Any:
            response = guarded(request, *args, **kwargs)
            if _has_form(response) and not hasattr(request, "sensitive_post_parameters"):
                response["Cache-Control"] = "private, no-cache"
            return response

        return keeping_forms

    def index(self, request: HttpRequest, extra_context: Any = None) -> Any:
        from .admin.home import home

        return home(request)

    def login(self, request: HttpRequest, extra_context: Any = None) -> HttpResponse:
        """There is one way in for everybody, so that its protections cannot be walked around."""
        if request.user.is_authenticated and not self.has_permission(request):
            raise PermissionDenied
        return redirect_to_login(request.GET.get("next") or reverse("admin:index"))

    def password_change(self, request: HttpRequest, extra_context: Any = None) -> Any:
        return redirect("account_change_password")

    def get_urls(self) -> list[Any]:
        from .admin import companies, home

        # The route of an app's index lists the apps in this order. Sorted, it does not depend on the order of imports.
        self._registry = dict(sorted(self._registry.items(), key=lambda entry: entry[0]._meta.app_label))
        return [
            path("pulse/", self.admin_view(home.pulse), name="pulse"),
            path("records/", self.admin_view(home.records), name="records"),
            path(
                "contracts/company/<int:pk>/page/",
                self.admin_view(companies.company_page),
                name="contracts_company_page",
            ),
            *super().get_urls(),
        ]
