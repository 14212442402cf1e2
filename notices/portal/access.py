"""Who may see which part of the portal."""

from collections.abc import Callable
from functools import wraps
from typing import Any

from django.conf import settings
from django.contrib.auth.decorators import login_required
from django.contrib.auth.views import redirect_to_login
from django.core.exceptions import PermissionDenied
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.utils.cache import patch_cache_control

from contracts.models import Member, User

View = Callable[..., HttpResponse]


def user_of(request: HttpRequest) -> User:
    assert isinstance(request.user, User)
    return request.user


def firm_of(request: HttpRequest) -> Member | None:
    """The active firm that the visitor belongs to. Whatever is private is looked up by this, never by a URL."""
    user = request.user
    return user.member if isinstance(user, User) and user.may_use_portal else None


def own_firm(request: HttpRequest) -> Member:
    """For a view that is `for_firms`."""
    firm = firm_of(request)
    assert firm is not None
    return firm


def _guard(view: View, is_open_to: Callable[[HttpRequest], object]) -> View:
    @wraps(view)
    def guarded(request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        if not is_open_to(request):
            if request.user.is_authenticated:
                raise PermissionDenied
            # From the front door, each role goes on to its own home page.
            return redirect("account_login") if request.path == "/" else redirect_to_login(request.get_full_path())
        response = view(request, *args, **kwargs)
        patch_cache_control(response, private=True)
        return response

    return guarded


def _is_insider(request: HttpRequest) -> bool:
    return isinstance(request.user, User) and request.user.may_use_portal


def for_readers(view: View) -> View:
    """What is published: for members and the desk, and for everybody if the operator makes notices public."""
    return _guard(view, lambda request: settings.PUBLIC_NOTICES or _is_insider(request))


def for_users(view: View) -> View:
    return _guard(view, _is_insider)


def for_firms(view: View) -> View:
    return _guard(view, firm_of)


@login_required
def after_login(request: HttpRequest) -> HttpResponse:
    return redirect("admin:index" if request.user.is_staff else "home")
