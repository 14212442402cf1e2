"""Talking to the provider, with stricter checks of its answers than allauth's own."""

from dataclasses import asdict
from typing import Any

import jwt
from allauth.socialaccount.internal import jwtkit
from allauth.socialaccount.providers.oauth2.client import OAuth2Error
from allauth.socialaccount.providers.openid_connect.views import OpenIDConnectOAuth2Adapter
from django.http import HttpRequest
from django.urls import reverse
from django.utils.crypto import salted_hmac

from .identity import read_identity
from .links import configured

_ALGORITHMS = ["RS256", "RS384", "RS512", "PS256", "PS384", "PS512", "ES256", "ES384", "ES512", "EdDSA"]
_ENDPOINTS = ("authorization_endpoint", "token_endpoint", "jwks_uri")
_CLOCK_DRIFT_SECONDS = 60


def nonce_for(state: str) -> str:
    """The state belongs to one session and is used once, and so is an ID token that carries this."""
    return salted_hmac("single sign-on", state, algorithm="sha256").hexdigest()


class Client(OpenIDConnectOAuth2Adapter):
    @property
    def openid_config(self) -> dict[str, Any]:
        try:
            config: dict[str, Any] = super().openid_config
            issuer, endpoints = config["issuer"].rstrip("/"), [config[name] for name in _ENDPOINTS]
        except (AttributeError, KeyError) as error:
            raise OAuth2Error(f"The provider's description is incomplete: {error!r}") from None
        if issuer != configured().issuer:
            raise OAuth2Error(f"The provider calls itself {issuer!r}, which is not EXDATE_SSO_ISSUER")
        endpoints.append(config.get("userinfo_endpoint", issuer))
        if issuer.startswith("https://") and not all(str(url).startswith("https://") for url in endpoints):
            raise OAuth2Error("The provider names an endpoint without HTTPS")
        return config

    def get_callback_url(self, request: HttpRequest, app: Any) -> str:
        return request.build_absolute_uri(reverse("sso-callback"))

    def complete_login(self, request: HttpRequest, app: Any, token: Any, **kwargs: Any) -> Any:
        id_token = self._checked(kwargs["response"].get("id_token", ""))
        if id_token["nonce"] != nonce_for(request.GET.get("state", "")):
            raise OAuth2Error("The ID token was issued for another login")
        userinfo = self._fetch_user_info(token.token) if "userinfo_endpoint" in self.openid_config else id_token
        if not isinstance(userinfo, dict) or userinfo.get("sub") != id_token["sub"]:
            raise OAuth2Error("The ID token and the user info are about different people")
        identity = read_identity(id_token, userinfo, configured().groups_claim)
        return self.get_provider().sociallogin_from_response(request, {"userinfo": asdict(identity)})

    def _checked(self, id_token: str) -> dict[str, Any]:
        """allauth would leave the signature unchecked, and rely on TLS alone."""
        try:
            key = jwtkit.fetch_key(id_token, self.openid_config["jwks_uri"], jwtkit.lookup_kid_jwk)[1]
            claims = jwt.decode(
                id_token,
                key,
                algorithms=_ALGORITHMS,
                issuer=self.openid_config["issuer"],
                audience=configured().client_id,
                leeway=_CLOCK_DRIFT_SECONDS,
                options={"require": ["exp", "iat", "sub", "nonce"]},
            )
        except (jwt.PyJWTError, KeyError, TypeError) as error:
            raise OAuth2Error(f"The ID token is not valid: {error!r}") from None
        if claims.get("azp", configured().client_id) != configured().client_id:
            raise OAuth2Error("The ID token was issued to another client")
        if not 0 < len(claims["sub"]) <= 191:  # what allauth stores
            raise OAuth2Error("The ID token's subject is empty or too long")
        return claims
