"""Who may see which part of the portal."""

import logging
from collections.abc import Callable
from functools import wraps
from typing import Any

from allauth.account.adapter import DefaultAccountAdapter
from django.conf import settings
from django.contrib.auth.decorators import login_required
from django.contrib.auth.hashers import make_password
from django.contrib.auth.views import redirect_to_login
from django.core.exceptions import PermissionDenied
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import reverse
from django.utils.cache import patch_cache_control
from django.utils.translation import gettext, gettext_lazy

from contracts.models import Member, Operator, User

from ..accounts import lockout
from ..accounts.refusal_page import refusal_page
from ..accounts.sso import links
from ..delivery.mail_headers import literal

View = Callable[..., HttpResponse]
logger = logging.getLogger(__name__)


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
