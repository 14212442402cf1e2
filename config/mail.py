"""How mail leaves Exdate."""

import smtplib
from collections.abc import Sequence
from email.charset import QP, Charset

from django.core.mail import EmailMessage
from django.core.mail.backends import smtp
from django.core.mail.backends.base import BaseEmailBackend

# RFC 5321 gives a server this long to answer the final dot. Whoever gives up sooner sends the message twice.
FINAL_DOT_SECONDS = 600
_START_OF_DATA = 354
# Django writes text in 8 bits, which a server need take only after 8BITMIME. Every server takes this.
_IN_SEVEN_BITS = Charset("utf-8")
_IN_SEVEN_BITS.body_encoding = QP


class NoMailServerError(ConnectionError):
    """Only the operator can mend this."""


class NoMailServer(BaseEmailBackend):
    """Production without EMAIL_URL. Mail stays in the outbox with this reason, and goes out once there is a server."""

    def send_messages(self, email_messages: Sequence[EmailMessage]) -> int:
        raise NoMailServerError("There is no mail server. Set EMAIL_URL.")


class _Patient(smtplib.SMTP):
    """Waits longer for the answer to a finished message than for any other."""

    def getreply(self) -> tuple[int, bytes]:
        code, text = super().getreply()
        if self.sock:
            self.sock.settimeout(FINAL_DOT_SECONDS if code == _START_OF_DATA else self.timeout)
        return code, text


class _PatientOverTls(_Patient, smtplib.SMTP_SSL):
    pass


class SmtpBackend(smtp.EmailBackend):
    @property
    def connection_class(self) -> type[smtplib.SMTP]:
        return _PatientOverTls if self.use_ssl else _Patient

    def send_messages(self, email_messages: Sequence[EmailMessage]) -> int:
        for message in email_messages:
            message.encoding = _IN_SEVEN_BITS
        return super().send_messages(email_messages)
