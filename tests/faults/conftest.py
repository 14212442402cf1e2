from ipaddress import ip_network

import pytest
from django.test import override_settings

from tests.faults.evening import Evening
from tests.faults.mail_server import MailServer
from tests.faults.stack import Stack, own_database
from tests.support import queue
from tests.support.desk import Desk
from tests.support.receiver import Receiver, certificate_in


@pytest.fixture(scope="module")
def installation(django_db_blocker, tmp_path_factory):
    """Starting it takes longer than most faults, so a module's tests share it, each with events of its own."""
    with (
        django_db_blocker.unblock(),
        own_database() as database,
        MailServer() as mail_server,
        Receiver(certificate_in(tmp_path_factory.mktemp("receiver"))) as receiver,
        Stack(
            tmp_path_factory.mktemp("stack"),
            database,
            mail_server,
            SSL_CERT_FILE=str(receiver.certificate),
            EXDATE_WEBHOOK_NETWORKS="127.0.0.1",
        ) as stack,
    ):
        evening = Evening(Desk())
        with override_settings(WEBHOOK_NETWORKS=[ip_network("127.0.0.1")], SECOND_FACTOR_KEYS=[stack.SECRET_KEY]):
            evening.listen_at(receiver)
        with override_settings(SECOND_FACTOR_KEYS=[stack.SECRET_KEY]):
            yield stack, evening
    queue.purge()


@pytest.fixture
def stack(installation):
    stack, _ = installation
    stack.start()
    yield stack
    for log in stack.folder.glob("*.log"):  # pytest shows this if the test has failed
        print(f"The end of {log}:", *log.read_text().splitlines()[-8:], sep="\n")


@pytest.fixture
def evening(installation):
    return installation[1]
