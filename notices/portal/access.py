"""Who may see the portal."""

from collections.abc import Callable
from functools import wraps
from typing import Any

from django.contrib.auth.decorators import login_required
from django.core.exceptions import PermissionDenied
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect

from contracts.models import User

View = Callable[..., HttpResponse]


def user_of(request: HttpRequest) -> User:
    assert isinstance(request.user, User)
    return request.user


def for_members(view: View) -> View:
    """The users of active member firms, and the desk."""

    @login_required
    @wraps(view)
    def guarded(request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        if not user_of(request).may_use_portal:
            raise PermissionDenied
        return view(request, *args, **kwargs)

    return guarded


@login_required
def after_login(request: HttpRequest) -> HttpResponse:
    return redirect("admin:index" if request.user.is_staff else "notices")
