from ipaddress import ip_network

import pytest

from tests.support.receiver import Receiver, certificate_in


@pytest.fixture(scope="session")
def certificate(tmp_path_factory):
    return certificate_in(tmp_path_factory.mktemp("receiver"))


@pytest.fixture
def receiver(certificate, settings, monkeypatch):
    settings.WEBHOOK_NETWORKS = [ip_network("127.0.0.1/32")]
    monkeypatch.setenv("SSL_CERT_FILE", str(certificate))
    with Receiver(certificate) as server:
        yield server
