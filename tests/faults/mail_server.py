"""A mail server on the loopback interface that keeps what it gets, and can be made to hang."""

import asyncio
import email
import email.policy
from contextlib import contextmanager

from aiosmtpd.controller import Controller

from tests.support.servers import free_port


class MailServer:
    def __init__(self):
        self.received, self.hanging, self._hangs_on = [], [], None
        self._controller = Controller(self, hostname="127.0.0.1", port=free_port(), ready_timeout=60)
        self.url = f"smtp://127.0.0.1:{self._controller.port}"

    def __enter__(self):
        self._controller.start()
        return self

    def __exit__(self, *_):
        self._controller.stop()

    @contextmanager
    def hanging_on(self, subject):
        """Take in a message with these words in its subject, but neither keep it nor answer."""
        self.hanging, self._hangs_on = [], subject
        try:
            yield
        finally:
            self._hangs_on = None

    async def handle_DATA(self, server, session, envelope):
        message = email.message_from_bytes(envelope.content, policy=email.policy.default)
        if self._hangs_on and self._hangs_on in message["Subject"]:
            self.hanging.append(message)
            while self._hangs_on:
                await asyncio.sleep(0.05)
            return "451 Try again later"
        self.received.append(message)
        return "250 OK"

    def copies_of(self, mail):
        return [message for message in self.received if str(mail.message_id) in message["Message-ID"]]
