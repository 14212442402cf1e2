"""Who may call what, and how often."""

from bisect import bisect_right, insort
from typing import Any

from django.conf import settings
from django.utils import timezone
from drf_spectacular.extensions import OpenApiAuthenticationExtension
from knox.auth import TokenAuthentication
from rest_framework import exceptions
from rest_framework.permissions import SAFE_METHODS, BasePermission
from rest_framework.throttling import UserRateThrottle

from ..accounts import second_factor
from ..models import TokenGrant
from .call_times import held_call_times


class BearerToken(TokenAuthentication):
    def authenticate_credentials(self, token: bytes) -> Any:
        if not token.isalnum():
            raise exceptions.AuthenticationFailed("Invalid token.")
        return super().authenticate_credentials(token)

    def _cleanup_token(self, auth_token: Any) -> bool:
        """Whether it has expired. Knox would also delete expired tokens here, which makes a read wait for writers."""
        return auth_token.expiry is not None and auth_token.expiry < timezone.now()


class BearerTokenScheme(OpenApiAuthenticationExtension):
    target_class = BearerToken
    name = "token"

    def get_security_definition(self, auto_schema: Any) -> dict[str, str]:
        return {"type": "http", "scheme": "bearer", "description": "Make a token in the portal, under your name."}


class MayCall(BasePermission):
    """Keeps members off the desk's routes, and tokens to their scope. The services check the actor's roles again."""

    def has_permission(self, request: Any, view: Any) -> bool:
        user = request.user
        if not user.is_authenticated:
            return False
        if not user.may_use_portal:
            raise exceptions.PermissionDenied("This login's firm is not active.")
        if second_factor.is_missing_for(user):
            raise exceptions.PermissionDenied("This login needs a second factor. Log in to the portal to set one up.")
        if view.is_for_the_desk and not (user.is_staff and user.has_perm("events.view_event")):
            raise exceptions.PermissionDenied("This is for the desk's own systems.")
        writes = view.is_for_the_desk and request.method not in SAFE_METHODS
        if writes and not TokenGrant.objects.filter(token=request.auth, can_write=True).exists():
            raise exceptions.PermissionDenied("This token is read-only.", "read_only")
        return True


class PerUser(UserRateThrottle):
    """No stretch of one period holds more requests than the rate. Those that are refused do not count."""

    def get_rate(self) -> str:
        return str(settings.API_RATE)

    def allow_request(self, request: Any, view: Any) -> bool:
        with held_call_times(self.get_cache_key(request, view), self.duration) as times:
            now = timezone.now().timestamp()  # only now, since the lock may have taken a while
            # Times far ahead are from before the clock was set back.
            del times[bisect_right(times, now + self.duration) :]
            del times[: bisect_right(times, now - self.duration)]
            if len(times) >= self.num_requests:
                self._seconds_left = times[-self.num_requests] + self.duration - now
                return False
            insort(times, now)
            return True

    def wait(self) -> float:
        return float(self._seconds_left)
