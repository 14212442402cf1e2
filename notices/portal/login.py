"""Where Exdate departs from allauth's login: no sign-up, a lockout for each login, and single sign-on."""

import logging
from typing import Any

from allauth.account.adapter import DefaultAccountAdapter
from django.contrib.auth.hashers import make_password
from django.http import HttpRequest, HttpResponse
from django.urls import reverse
from django.utils.translation import gettext, gettext_lazy

from contracts.models import Operator, User

from ..accounts import lockout
from ..accounts.refusal_page import refusal_page
from ..accounts.sso import links
from ..delivery.mail_headers import literal

logger = logging.getLogger(__name__)
_WRONG_OR_LOCKED = gettext_lazy(
    "The login or the password is not correct. After five wrong passwords, a login is locked for up to five minutes."
)


class AccountAdapter(DefaultAccountAdapter):
    error_messages = {
        **DefaultAccountAdapter.error_messages,
        "username_password_mismatch": _WRONG_OR_LOCKED,
        "email_password_mismatch": _WRONG_OR_LOCKED,
    }

    def is_open_for_signup(self, request: HttpRequest) -> bool:
        return False  # the desk invites

    def format_email_subject(self, subject: str) -> str:
        return literal(f"{Operator.current()}: {subject}")

    def send_mail(self, template_prefix: str, email: str, context: dict[str, Any]) -> None:
        """An error page for known addresses alone would give away who has a login."""
        try:
            super().send_mail(template_prefix, email, context)
        except OSError as error:
            logger.error("Mail to %s was not sent: %s", email, error)

    def _get_login_attempts_cache_key(self, request: HttpRequest, **credentials: Any) -> str:
        """allauth counts by host and login, so each port written into the Host header would bring new attempts."""
        return "login:" + lockout.folded(str(credentials.get("email", credentials.get("username", ""))))

    def pre_authenticate(self, request: HttpRequest, **credentials: Any) -> None:
        super().pre_authenticate(request, **credentials)
        typed = {str(credentials.get(name, "")) for name in ("username", "email")}
        counted = lockout.count_attempt(request, typed)
        if counted is None:
            make_password(credentials.get("password"))  # so that it takes as long as a wrong password
            raise self.validation_error("username_password_mismatch")
        self._login_failed_rl_usage.usage.extend(counted.usage)  # allauth rolls these back after a right password

    def pre_login(self, request: HttpRequest, user: User, **login: Any) -> HttpResponse | None:
        """A password would get round the provider's groups and its second factor."""
        by_password = not links.came_through_provider(login["signal_kwargs"])
        if by_password and user.member is None and not user.is_superuser and links.is_linked(user):
            reason = gettext("Your login uses single sign-on. Log in with %(provider)s.")
            return refusal_page(request, reason % {"provider": links.configured().name})
        return super().pre_login(request, user, **login)

    def get_login_stages(self) -> list[str]:
        own = {"allauth.mfa.stages.AuthenticateStage": "notices.accounts.authenticator_app.AskForCode"}
        return [own.get(stage, stage) for stage in super().get_login_stages()]

    def is_reauthentication_required(self, **which: Any) -> bool:
        return not links.has_just_signed_on(self.request) and super().is_reauthentication_required(**which)

    def get_reauthentication_methods(self, user: Any) -> list[dict[str, Any]]:
        methods: list[dict[str, Any]] = super().get_reauthentication_methods(user)
        if user.is_authenticated and links.is_linked(user):
            description = gettext("Log in with %(provider)s") % {"provider": links.configured().name}
            methods.append({"id": "sso", "description": description, "url": reverse("sso-confirm")})
        return methods

    def add_message(
        self, request: HttpRequest, level: int, message_template: str = "", *args: Any, **kwargs: Any
    ) -> None:
        if not message_template.endswith(("logged_in.txt", "logged_out.txt")):
            super().add_message(request, level, message_template, *args, **kwargs)
