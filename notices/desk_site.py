from typing import Any

from django.contrib import admin
from django.contrib.auth.views import redirect_to_login
from django.core.exceptions import PermissionDenied
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import path, reverse


class DeskSite(admin.AdminSite):
    """The admin, with the desk home as its index. Views are imported late: the site exists before any model."""

    site_title = site_header = "Exdate desk"
    enable_nav_sidebar = False
    empty_value_display = "–"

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
        from .admin import home

        return [
            path("pulse/", self.admin_view(home.pulse), name="pulse"),
            path("records/", self.admin_view(home.records), name="records"),
            *super().get_urls(),
        ]
