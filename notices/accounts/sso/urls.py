"""The pages of single sign-on. They import the extra only once it is known to be on.

A link leads to the provider, never a form: browsers hold a form's redirects against the policy's `form-action`,
and a provider may pass the browser on to hosts that Exdate cannot know.
"""

from allauth.account.utils import get_next_redirect_url
from allauth.core.internal.ratelimit import consume_or_429
from django.conf import settings
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import render
from django.urls import path
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_GET


def _require_sso() -> None:
    if not settings.SSO:
        raise Http404


@never_cache
@require_GET
def start(request: HttpRequest) -> HttpResponse:
    _require_sso()
    from .flow import leave

    return consume_or_429(request, app="allauth.account", action="login", limit_get=True) or leave(request)


@never_cache
@require_GET
def callback(request: HttpRequest) -> HttpResponse:
    _require_sso()
    from .flow import come_back

    return come_back(request)


def confirm(request: HttpRequest) -> HttpResponse:
    """Stands in for the password, where a change to the second factor asks for it again."""
    _require_sso()
    return render(
        request, "account/confirm_with_provider.html", {"redirect_field_value": get_next_redirect_url(request)}
    )


urlpatterns = [
    path("", start, name="sso-start"),
    path("callback/", callback, name="sso-callback"),
    path("confirm/", confirm, name="sso-confirm"),
]
