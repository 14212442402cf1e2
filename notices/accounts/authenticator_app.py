"""Where Exdate departs from allauth's second factor."""

from contextlib import suppress
from typing import Any

from allauth.core import context
from allauth.mfa import stages
from allauth.mfa.adapter import DefaultMFAAdapter
from allauth.mfa.models import Authenticator
from allauth.mfa.totp.forms import ActivateTOTPForm
from allauth.mfa.totp.internal.auth import SECRET_SESSION_KEY, TOTP
from django.http import HttpRequest

from . import encryption
from .sso import links

_OFFERED = "offered_second_factor"


class Adapter(DefaultMFAAdapter):
    def encrypt(self, text: str) -> str:
        return encryption.encrypt(text)

    def decrypt(self, encrypted_text: str) -> str:
        return encryption.decrypt(encrypted_text)


class SetUpForm(ActivateTOTPForm):
    def __init__(self, *args: Any, **kwargs: Any) -> None:
        """allauth keeps the secret that it offers in the session, which is in the database too."""
        session = context.request.session
        with suppress(encryption.UnreadableSecret):  # then a new one is offered
            session[SECRET_SESSION_KEY] = encryption.decrypt(session.get(_OFFERED, ""))
        super().__init__(*args, **kwargs)
        session[_OFFERED] = encryption.encrypt(session.pop(SECRET_SESSION_KEY))

    def clean_code(self) -> str:
        """The code that sets the app up is spent like any other."""
        code: str = super().clean_code()
        TOTP(Authenticator(user=self.user))._mark_code_used(code)
        del context.request.session[_OFFERED]
        return code


class AskForCode(stages.AuthenticateStage):
    def _should_handle(self, request: HttpRequest) -> bool:
        return not links.factor_counts_for_login(self.login) and super()._should_handle(request)
