"""Whose fault it is that a message was not taken, which decides whether it is tried again."""

import re
import smtplib
import ssl

from config.mail import NoMailServerError

from ..models import Mail

_OPERATORS = (
    NoMailServerError,
    smtplib.SMTPAuthenticationError,
    smtplib.SMTPHeloError,
    smtplib.SMTPNotSupportedError,
    ssl.SSLError,
)
_LOGIN_WANTED = (530, 534, 535, 538)
_TOO_LARGE = 552
# Many servers judge the sender, and its right to relay, only once they have heard the recipient (RFC 3463).
_ABOUT_THE_SENDER = re.compile(rb"5\.7\.\d|5\.1\.[78]\b|\brelay|\bsender\b|SendAs", re.IGNORECASE)


def trouble_of(error: OSError | ValueError) -> str:
    """Empty for a fault that may pass."""
    if isinstance(error, _OPERATORS) and not isinstance(error, ssl.SSLEOFError):
        return Mail.Trouble.OPERATOR
    if isinstance(error, smtplib.SMTPRecipientsRefused):
        code, text = next(iter(error.recipients.values()))
    elif isinstance(error, smtplib.SMTPResponseException):
        code, text = error.smtp_code, str(error.smtp_error).encode()
    else:
        return Mail.Trouble.REFUSED if isinstance(error, ValueError) else ""
    if code < 500:
        return ""
    is_about_the_message = (
        isinstance(error, smtplib.SMTPRecipientsRefused | smtplib.SMTPDataError) or code == _TOO_LARGE
    )
    if is_about_the_message and code not in _LOGIN_WANTED and not _ABOUT_THE_SENDER.search(text):
        return Mail.Trouble.REFUSED
    return Mail.Trouble.OPERATOR


def in_words(error: OSError | ValueError) -> str:
    """The server's own reply, if there is one."""
    if isinstance(error, smtplib.SMTPRecipientsRefused):
        error = smtplib.SMTPResponseException(*next(iter(error.recipients.values())))
    if isinstance(error, smtplib.SMTPResponseException):
        reply = error.smtp_error
        said = f"{error.smtp_code} {reply.decode(errors='replace') if isinstance(reply, bytes) else reply}"
    else:
        said = f"{type(error).__name__}: {error}"
    return "".join(letter if letter.isprintable() else " " for letter in said)[:500]
