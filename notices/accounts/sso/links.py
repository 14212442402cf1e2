"""What the rest of Exdate asks about single sign-on. While it is off, no login is linked."""

import time
from typing import Any

from allauth.account import app_settings
from django.apps import apps
from django.conf import settings
from django.db.models import QuerySet
from django.http import HttpRequest

from config.environment.single_sign_on import SingleSignOn

_SIGNED_ON_AT, _WITH_FACTOR = "signed_on_at", "signed_on_with_second_factor"


def configured() -> SingleSignOn:
    """For code that only runs while single sign-on is on."""
    assert settings.SSO is not None
    return settings.SSO


def context(request: HttpRequest) -> dict[str, str]:
    return {"sso_name": settings.SSO.name if settings.SSO else ""}


def all_links() -> QuerySet[Any]:
    """Each ties a login to a subject of the provider that is set."""
    links: QuerySet[Any] = apps.get_model("socialaccount", "SocialAccount").objects.all()
    return links.filter(provider=configured().provider_id)


def is_linked(user: Any) -> bool:
    return bool(settings.SSO) and all_links().filter(user=user).exists()


def came_through_provider(signal_kwargs: dict[str, Any] | None) -> bool:
    return "sociallogin" in (signal_kwargs or {})


def on_logged_in(request: HttpRequest, **signal: Any) -> None:
    if came_through_provider(signal):
        request.session[_SIGNED_ON_AT] = time.time()
        request.session[_WITH_FACTOR] = _showed_factor(signal["sociallogin"].account)


def has_just_signed_on(request: HttpRequest) -> bool:
    return bool(time.time() - request.session.get(_SIGNED_ON_AT, 0) < app_settings.REAUTHENTICATION_TIMEOUT)


def factor_counts_for_login(login: Any) -> bool:
    """For a login that is under way, and would be asked for a code next."""
    if not (_factor_may_count(login.user) and came_through_provider(login.signal_kwargs)):
        return False
    return _showed_factor(login.signal_kwargs["sociallogin"].account)


def factor_counts_for_session(request: HttpRequest) -> bool:
    """Only what was shown at this sign-on counts, not what the same person has shown since in another browser."""
    return _factor_may_count(request.user) and request.session.get(_WITH_FACTOR, False) and is_linked(request.user)


def factor_counts_for_tokens(user: Any) -> bool:
    """A token has no session, so its owner's latest sign-on decides."""
    return _factor_may_count(user) and any(map(_showed_factor, all_links().filter(user=user)))


def _factor_may_count(user: Any) -> bool:
    return bool(settings.SSO and settings.SSO.second_factor_counts and user and user.is_staff)


def _showed_factor(link: Any) -> bool:
    return bool(link.extra_data["userinfo"]["showed_second_factor"])
