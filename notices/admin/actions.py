"""What the desk's one-click actions share."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

from django.contrib import admin, messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import URLPattern, path
from django.utils.http import url_has_allowed_host_and_scheme
from django.views.decorators.http import require_POST

from contracts.errors import Refusal


@contextmanager
def reporting(request: HttpRequest) -> Iterator[None]:
    """Turn a service's refusal into a message on the next page."""
    try:
        yield
    except Refusal as refusal:
        messages.error(request, str(refusal))


def back(request: HttpRequest, *default: Any) -> HttpResponse:
    """To the page that the form names, or else to the named URL."""
    target = request.POST.get("next", "")
    is_ours = target.startswith("/") and url_has_allowed_host_and_scheme(target, None)
    return redirect(target) if is_ours else redirect(*default)


def routes(
    model_admin: admin.ModelAdmin[Any], pages: dict[str, Callable[..., Any]], posts: dict[str, Callable[..., Any]]
) -> list[URLPattern]:
    """A URL below an object's own for each view, named like the admin's own."""
    prefix = f"{model_admin.opts.app_label}_{model_admin.opts.model_name}"
    views = {**pages, **{name: require_POST(view) for name, view in posts.items()}}
    return [
        path(f"<int:pk>/{name}/", model_admin.admin_site.admin_view(view), name=f"{prefix}_{name}")
        for name, view in views.items()
    ]


def key_of(object_id: str) -> int | None:
    """The admin's own routes take any text as an object's key."""
    return int(object_id) if object_id.isascii() and object_id.isdecimal() and len(object_id) < 18 else None
