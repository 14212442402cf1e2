"""The outbox. A message is marked as sent only after it was, so it arrives at least once."""

import logging
from collections.abc import Iterable
from datetime import datetime, timedelta
from urllib.parse import urlsplit

from allauth.account.forms import default_token_generator
from allauth.account.utils import user_pk_to_url_str
from django.conf import settings
from django.core.mail import EmailMessage
from django.db.models import F, Q, QuerySet
from django.urls import reverse

from contracts.models import User

from ..background import dispatch
from ..models import Document, Mail, Notice
from .mail_headers import literal

FIRST_PAUSE, LONGEST_PAUSE = timedelta(minutes=1), timedelta(hours=6)
# The link lets its holder set the password, so it is put in on sending and never stored where the desk can read it.
INVITATION_LINK = "[link]"
logger = logging.getLogger(__name__)


def post(messages: Iterable[Mail], now: datetime) -> None:
    """Store the messages whose keys are new, in the caller's transaction."""
    by_key = {message.key: message for message in messages}
    known = set(Mail.objects.filter(key__in=by_key).values_list("key", flat=True))
    new = [message for key, message in by_key.items() if key not in known]
    for message in new:
        message.subject = " ".join(message.subject.split())[:400]
        message.created_at = message.next_attempt_at = now
    Mail.objects.bulk_create(new, ignore_conflicts=True)
    send_soon(due(now).filter(key__in=[message.key for message in new]))


def send_soon(messages: QuerySet[Mail]) -> None:
    """Queue the messages. They expire at the next sweep, so that calculations never wait behind a long mailing."""
    for key in messages.values_list("pk", flat=True):
        dispatch.enqueue_on_commit("send_mail", key, expires=settings.SWEEP_SECONDS)


def due(now: datetime) -> QuerySet[Mail]:
    has_its_pdf = Q(notice=None) | Q(notice__state__in=(Notice.State.PUBLISHED, Notice.State.SUPERSEDED))
    return Mail.objects.filter(has_its_pdf, next_attempt_at__lte=now).order_by("pk")


def send(*, mail_id: int, now: datetime) -> None:
    """Send one message. Its next attempt is booked first, which keeps other workers off and survives a crash."""
    mail = due(now).filter(pk=mail_id).first()
    if mail is None:
        return
    if not mail.user.may_use_portal:
        Mail.objects.filter(pk=mail.pk).update(next_attempt_at=None, error="The login was deactivated.")
        return
    pause = min(FIRST_PAUSE * 2 ** min(mail.attempts, 20), LONGEST_PAUSE)
    unclaimed = Mail.objects.filter(pk=mail.pk, attempts=mail.attempts)
    if not unclaimed.update(attempts=F("attempts") + 1, next_attempt_at=now + pause):
        return
    try:
        _as_message(mail).send()
    except (OSError, ValueError) as error:
        logger.warning("Mail to %s was not sent: %s", mail.to, error)
        Mail.objects.filter(pk=mail.pk).update(error=f"{type(error).__name__}: {error}"[:500])
    else:
        Mail.objects.filter(pk=mail.pk).update(sent_at=now, next_attempt_at=None, error="")
        logger.info("Mail to %s was sent", mail.to)


def _as_message(mail: Mail) -> EmailMessage:
    headers = {**mail.headers, "Message-ID": f"<{mail.message_id}@{urlsplit(settings.BASE_URL).hostname}>"}
    body = (
        mail.body.replace(INVITATION_LINK, _invitation_link(mail.user))
        if mail.key.startswith("invitation:")
        else mail.body
    )
    message = EmailMessage(literal(mail.subject), body, to=[mail.to], headers=headers)
    for document in Document.objects.filter(notice=mail.notice_id or 0, kind=Document.Kind.PDF):
        message.attach(document.name, bytes(document.content), "application/pdf")
    return message


def _invitation_link(user: User) -> str:
    keys = {"uidb36": user_pk_to_url_str(user), "key": default_token_generator.make_token(user)}
    return settings.BASE_URL + reverse("account_reset_password_from_key", kwargs=keys)
