"""Mail that does not arrive, as the desk and its recipient are shown it."""

from datetime import datetime, timedelta
from typing import NamedTuple

from contracts.models import User

from ..models import Mail

SHOWN_FOR = timedelta(days=7)
_ENDED = (Mail.Trouble.REFUSED, Mail.Trouble.GIVEN_UP)


class MailTroubles(NamedTuple):
    operators_fault: str  # what the server says
    kept: int
    retried: int
    lost: int


def mail_troubles(now: datetime) -> MailTroubles:
    failing = list(Mail.objects.filter(next_attempt_at__isnull=False).exclude(error="").values_list("trouble", "error"))
    kept = [error for trouble, error in failing if trouble == Mail.Trouble.OPERATOR]
    lost = Mail.objects.exclude(trouble="").filter(trouble__in=_ENDED, created_at__gte=now - SHOWN_FOR).count()
    return MailTroubles(kept[0] if kept else "", len(kept), len(failing) - len(kept), lost)


def last_undelivered(user: User) -> Mail | None:
    """The user's last finished message, if it did not reach the address that they still have."""
    own = Mail.objects.filter(user=user, to=user.email, next_attempt_at=None).defer("body")
    last = own.exclude(sent_at=None, trouble="").first()
    return last if last and last.trouble in _ENDED else None
