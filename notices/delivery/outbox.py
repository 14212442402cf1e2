"""The outbox. A message is marked as sent only after it was, so it arrives at least once."""

import logging
from collections.abc import Iterable
from datetime import datetime, timedelta
from urllib.parse import urlsplit

from allauth.account.forms import default_token_generator
from allauth.account.utils import user_pk_to_url_str
from django.conf import settings
from django.core.mail import EmailMessage, EmailMultiAlternatives
from django.db.models import F, Q, QuerySet
from django.template.loader import render_to_string
from django.urls import reverse

from contracts.models import User

from ..background import dispatch
from ..models import Document, Mail, Notice, WebhookDelivery
from .mail_headers import literal
from .refusals import in_words, trouble_of

FIRST_PAUSE, LONGEST_PAUSE = timedelta(minutes=1), timedelta(hours=6)
OPERATORS_PAUSE = timedelta(minutes=15)  # so that kept mail goes soon after the fault is mended
MOST_FAILURES = 20  # which takes nearly three days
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
    """Queue the first, and the rest follow it. It expires at the next sweep, which queues whatever is still due."""
    if key := messages.values_list("pk", flat=True).first():
        dispatch.enqueue_on_commit("send_mail", key, expires=settings.SWEEP_SECONDS)


def longest_due(now: datetime) -> QuerySet[Mail]:
    return due(now).order_by("next_attempt_at", "pk")


def due(now: datetime) -> QuerySet[Mail]:
    has_its_pdf = Q(notice=None) | Q(notice__state__in=(Notice.State.PUBLISHED, Notice.State.SUPERSEDED))
    return Mail.objects.filter(has_its_pdf, next_attempt_at__lte=now).order_by("pk")


def send(*, mail_id: int, now: datetime) -> None:
    mail = due(now).filter(pk=mail_id).select_related("user__member").first()
    if mail is None:
        return
    stored = Mail.objects.filter(pk=mail.pk)
    if not mail.user.may_use_portal:
        drop(stored, "The login was deactivated.")
        return
    if not mail.user.email:
        drop(stored, "The login no longer has an address.")
        return
    mail.to = mail.user.email  # it may have changed since the message was written
    if not claim(mail, now, to=mail.to):
        return
    try:
        _as_message(mail).send()
    except (OSError, ValueError) as error:
        _note_failure(mail, error, now)
    else:
        stored.update(sent_at=now, next_attempt_at=None, error="", trouble="")
        logger.info("Mail to %s was sent", mail.to)


def claim(delivery: Mail | WebhookDelivery, now: datetime, **changes: object) -> bool:
    """Book the next attempt before making this one, which keeps other workers off and survives a crash."""
    pause = min(FIRST_PAUSE * 2 ** min(delivery.attempts, 20), LONGEST_PAUSE)
    unclaimed = type(delivery).objects.filter(pk=delivery.pk, attempts=delivery.attempts, next_attempt_at__isnull=False)
    return bool(unclaimed.update(attempts=F("attempts") + 1, next_attempt_at=now + pause, **changes))


def drop(messages: QuerySet[Mail], reason: str) -> None:
    messages.filter(next_attempt_at__isnull=False).update(next_attempt_at=None, error=reason, trouble="")


def _note_failure(mail: Mail, error: OSError | ValueError, now: datetime) -> None:
    trouble, reason = trouble_of(error), in_words(error)
    stored = Mail.objects.filter(pk=mail.pk, next_attempt_at__isnull=False)
    if trouble == Mail.Trouble.OPERATOR:
        logger.error("The mail server takes nothing from Exdate, so mail to %s is kept: %s", mail.to, reason)
        stored.filter(next_attempt_at__gt=now + OPERATORS_PAUSE).update(next_attempt_at=now + OPERATORS_PAUSE)
        stored.update(error=reason, trouble=trouble)
        return
    logger.warning("Mail to %s was not sent: %s", mail.to, reason)
    if not trouble and mail.failures + 1 >= MOST_FAILURES:
        trouble = Mail.Trouble.GIVEN_UP
    ended = {"next_attempt_at": None} if trouble else {}
    stored.update(error=reason, trouble=trouble, failures=F("failures") + 1, **ended)


def _as_message(mail: Mail) -> EmailMessage:
    headers = {**mail.headers, "Message-ID": f"<{mail.message_id}@{urlsplit(settings.BASE_URL).hostname}>"}
    body = (
        mail.body.replace(INVITATION_LINK, _invitation_link(mail.user))
        if mail.key.startswith("invitation:")
        else mail.body
    )
    message = EmailMultiAlternatives(literal(mail.subject), body, to=[mail.to], headers=headers)
    message.attach_alternative(_as_html(body, mail.user.language), "text/html")
    for document in Document.objects.filter(notice=mail.notice_id or 0, kind=Document.Kind.PDF):
        message.attach(document.name, bytes(document.content), "application/pdf")
    return message


def _as_html(body: str, language: str) -> str:
    """The same words. Only a line that is one of Exdate's own addresses becomes a link."""
    paragraphs = [
        [(line, line.startswith(f"{settings.BASE_URL}/") and " " not in line) for line in paragraph.splitlines()]
        for paragraph in body.strip().split("\n\n")
    ]
    return render_to_string("mail/plain.html", {"paragraphs": paragraphs, "language": language})


def _invitation_link(user: User) -> str:
    keys = {"uidb36": user_pk_to_url_str(user), "key": default_token_generator.make_token(user)}
    return settings.BASE_URL + reverse("account_reset_password_from_key", kwargs=keys)
