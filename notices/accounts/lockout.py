"""Wrong passwords are counted for the login that they were meant for, however it was typed.

allauth also counts them for the typed text, known or not, and says so when there were too many. This count never
says so, since that would show that a name and an address belong to one login, and so that both exist.
"""

import unicodedata
from typing import Any

from allauth.account.adapter import get_adapter
from allauth.account.utils import filter_users_by_email, filter_users_by_username
from allauth.core.internal import ratelimit
from django.http import HttpRequest

from contracts.models import User

_LIMIT = {"app": "notices", "action": "wrong_password", "config": {"wrong_password": "5/5m/key"}}


def folded(typed: str) -> str:
    return unicodedata.normalize("NFKC", typed).casefold().strip()


def count_attempt(request: HttpRequest, typed: set[str]) -> ratelimit.RateLimitUsage | None:
    """None if a login that is meant is locked. Otherwise the count, to be rolled back if the password is right."""
    counted = ratelimit.RateLimitUsage(usage=[])
    for user_id in sorted(_meant_by(typed)):
        one = ratelimit.consume(request, key=str(user_id), **_LIMIT)
        if one is None:
            counted.rollback()
            return None
        counted.usage.extend(one.usage)
    return counted


def on_password_reset(request: HttpRequest, user: User, **signal: Any) -> None:
    ratelimit.clear(request, key=str(user.pk), **_LIMIT)
    for typed in (user.username, user.email):
        get_adapter()._delete_login_attempts_cached_email(request, email=typed)


def _meant_by(typed: set[str]) -> set[int]:
    """Several logins may share an address, and a password typed with it is tried on each."""
    spellings = typed | set(map(folded, typed))
    by_name = filter_users_by_username(*spellings)
    by_address = [user for spelling in spellings if spelling for user in filter_users_by_email(spelling)]
    return {user.pk for user in (*by_name, *by_address)}
