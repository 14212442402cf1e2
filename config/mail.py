"""How mail leaves Exdate."""

import email
import smtplib
from collections.abc import Sequence
from email.policy import compat32
from typing import Any

from django.core.mail import EmailMessage
from django.core.mail.backends import smtp
from django.core.mail.backends.base import BaseEmailBackend

# RFC 5321 gives a server this long to answer the final dot. Whoever gives up sooner sends the message twice.
FINAL_DOT_SECONDS = 600
_START_OF_DATA = 354


class NoMailServerError(ConnectionError):
    """Only the operator can mend this."""


class NoMailServer(BaseEmailBackend):
    """Production without EMAIL_URL. Mail stays in the outbox with this reason, and goes out once there is a server."""

    def send_messages(self, email_messages: Sequence[EmailMessage]) -> int:
        raise NoMailServerError("There is no mail server. Set EMAIL_URL.")


class _Patient(smtplib.SMTP):
    def getreply(self) -> tuple[int, bytes]:
        code, text = super().getreply()
        if self.sock:
            self.sock.settimeout(FINAL_DOT_SECONDS if code == _START_OF_DATA else self.timeout)
        return code, text

    def sendmail(self, from_addr: str, to_addrs: Any, msg: Any, *args: Any, **kwargs: Any) -> Any:
        return super().sendmail(from_addr, to_addrs, _in_seven_bits(msg), *args, **kwargs)


class _PatientOverTls(_Patient, smtplib.SMTP_SSL):
    pass


def _in_seven_bits(content: bytes) -> bytes:
    """Django writes text in 8 bits, which a server need take only after 8BITMIME. Every server takes this."""
    if content.isascii():
        return content
    policy = compat32.clone(cte_type="7bit", linesep="\r\n", max_line_length=0)
    return email.message_from_bytes(content).as_bytes(policy=policy)


class SmtpBackend(smtp.EmailBackend):
    @property
    def connection_class(self) -> type[smtplib.SMTP]:
        return _PatientOverTls if self.use_ssl else _Patient
