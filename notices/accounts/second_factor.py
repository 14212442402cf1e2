"""In production, the desk's logins reach nothing without a second factor."""

import logging
from typing import Any

from allauth.mfa.models import Authenticator
from django.conf import settings
from django.contrib.auth import logout
from django.contrib.auth.views import redirect_to_login
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.utils import timezone
from django.utils.deprecation import MiddlewareMixin
from django.utils.translation import gettext as _

from contracts.models import User
from contracts.services import audit

from .encryption import UnreadableSecret
from .refusal_page import refusal_page
from .sso import links

logger = logging.getLogger(__name__)

# Which factor was shown since logging in. That the user has one is not enough: it may have been set up later.
_SHOWN = "second_factor"
_ON_THE_WAY_TO_ONE = {"mfa_activate_totp", "account_reauthenticate", "account_logout", "set-language"}
_SIGNING_ON = {"sso-start", "sso-callback", "sso-confirm"}


def is_required_of(user: Any) -> bool:
    return bool(settings.PRODUCTION and (user.is_staff or user.is_superuser))


def factor_of(user: Any) -> int | None:
    """Recovery codes stand in for the authenticator app, and do not count without one."""
    return Authenticator.objects.filter(user=user, type=Authenticator.Type.TOTP).values_list("pk", flat=True).first()


def is_missing_for(user: Any) -> bool:
    """For API tokens, which have no session in which a factor was shown."""
    return is_required_of(user) and factor_of(user) is None and not links.factor_counts_for_tokens(user)


class SecondFactorMiddleware(MiddlewareMixin):
    def process_view(self, request: HttpRequest, *view: Any) -> HttpResponse | None:
        # The health check must answer while the database does not, so it reads no session.
        if request.path_info == "/health/" or not (settings.PRODUCTION and is_required_of(request.user)):
            return None
        if links.factor_counts_for_session(request):
            return None
        factor = factor_of(request.user)
        if request.session.get(_SHOWN) != factor:
            logout(request)
            return redirect_to_login(request.get_full_path())
        if factor is not None:
            return None
        request.lacks_second_factor = True  # type: ignore[attr-defined]
        assert request.resolver_match is not None
        page = request.resolver_match.view_name
        if page in _ON_THE_WAY_TO_ONE or (settings.SSO and page in _SIGNING_ON):
            return None
        return redirect("mfa_activate_totp")

    def process_exception(self, request: HttpRequest, exception: Exception) -> HttpResponse | None:
        if not isinstance(exception, UnreadableSecret):
            return None
        logger.error("%s `exdate verify` names the logins.", exception)
        reason = _(
            "Your second factor cannot be checked, because this server lacks the key that it was stored with. "
            "Tell the desk. An administrator can restore the key or remove the second factor."
        )
        return refusal_page(request, reason)


def on_used(request: HttpRequest, user: User, **signal: Any) -> None:
    request.session[_SHOWN] = factor_of(user)


def on_added(request: HttpRequest, user: User, authenticator: Authenticator, **signal: Any) -> None:
    if authenticator.type == Authenticator.Type.TOTP:
        request.session[_SHOWN] = authenticator.pk
        _record(user, "Set up their second factor")


def on_removed(request: HttpRequest, user: User, authenticator: Authenticator, **signal: Any) -> None:
    if authenticator.type == Authenticator.Type.TOTP:
        request.session.pop(_SHOWN, None)
        _record(user, "Removed their second factor")


def _record(user: User, summary: str) -> None:
    audit.record(actor=user, now=timezone.now(), action="changed", subject=user.subject, summary=summary)
