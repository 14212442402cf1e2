"""The way to the provider and back, on allauth's OpenID Connect."""

import logging
import secrets
from typing import Any

from allauth.account.utils import get_next_redirect_url
from allauth.core.exceptions import ImmediateHttpResponse
from allauth.socialaccount.adapter import DefaultSocialAccountAdapter
from allauth.socialaccount.models import SocialApp
from allauth.socialaccount.providers.oauth2.client import OAuth2Error
from allauth.socialaccount.providers.oauth2.views import OAuth2CallbackView
from django.conf import settings
from django.http import HttpRequest, HttpResponse
from django.utils import timezone
from django.utils.translation import gettext as _
from requests import RequestException

from contracts.errors import Refusal

from ..refusal_page import refusal_page
from .admission import admit
from .client import Client, nonce_for
from .identity import Identity
from .links import configured

logger = logging.getLogger(__name__)


def leave(request: HttpRequest) -> HttpResponse:
    provider = Client(request, configured().provider_id).get_provider()
    provider.oauth2_adapter_class = Client
    state = secrets.token_urlsafe(24)
    asked = {"nonce": nonce_for(state)}
    if request.user.is_authenticated:
        asked["prompt"] = "login"  # they are confirming who they are
    try:
        return provider.redirect(request, "login", get_next_redirect_url(request), state_id=state, auth_params=asked)
    except (OAuth2Error, RequestException) as error:
        return _failure(request, error)


def come_back(request: HttpRequest) -> HttpResponse:
    try:
        return OAuth2CallbackView.adapter_view(Client(request, configured().provider_id))(request)
    except (OAuth2Error, RequestException) as error:
        return _failure(request, error)


def _failure(request: HttpRequest, cause: object) -> HttpResponse:
    logger.warning("Single sign-on failed: %r", cause)
    reason = _("The login with %(provider)s did not succeed. Try again, and tell the desk if it keeps failing.")
    return refusal_page(request, reason % {"provider": configured().name})


class Adapter(DefaultSocialAccountAdapter):
    def list_apps(self, request: HttpRequest, provider: Any = None, client_id: Any = None) -> list[SocialApp]:
        """The settings name the one provider. allauth would also take any that it found in the database."""
        sso = settings.SSO
        if not sso:
            return []
        app = SocialApp(provider="openid_connect", provider_id=sso.provider_id, name=sso.name)
        app.client_id, app.secret = sso.client_id, sso.client_secret
        app.settings = {"server_url": sso.issuer, "scope": sso.scopes, "oauth_pkce_enabled": True}
        return [app]

    def pre_social_login(self, request: HttpRequest, sociallogin: Any) -> None:
        identity = Identity(**sociallogin.account.extra_data["userinfo"])
        try:
            link = admit(identity=identity, now=timezone.now())
        except Refusal as refusal:
            logger.warning("Single sign-on refused the subject %r: %s", identity.sub, refusal)
            raise ImmediateHttpResponse(refusal_page(request, str(refusal))) from None
        sociallogin.account, sociallogin.user = link, link.user
        sociallogin.token = None  # it would wait in the session while a code is asked for

    def on_authentication_error(
        self, request: HttpRequest, provider: Any, error: Any = None, exception: Any = None, extra_context: Any = None
    ) -> None:
        cause = exception or request.GET.get("error", "The answer belongs to no login that began in this browser")
        raise ImmediateHttpResponse(_failure(request, cause))
