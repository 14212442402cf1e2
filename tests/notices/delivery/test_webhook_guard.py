"""The guard on addresses. Names go to a stubbed resolver, and only the test's own receiver is ever connected to."""

import socket
import threading

import pytest

from notices.delivery.webhooks import addresses, calling

INSIDE = (
    "127.0.0.1 0.0.0.0 10.1.2.3 172.16.0.1 192.168.1.1 169.254.7.7 100.64.0.1 224.0.0.1 192.0.0.9 ::1 :: fe80::1%lo"
)
INSIDE_IN_IPV6 = "fc00::1 ff0e::1 ::ffff:10.0.0.1 ::10.0.0.1 64:ff9b::a00:1 2002:a00:1:: 64:ff9b:1::1 fec0::1"


@pytest.fixture
def resolver(monkeypatch):
    answers = []
    monkeypatch.setattr(addresses, "resolve", lambda host, port: answers.pop(0))
    return answers


def test_only_public_addresses_pass():
    """This only classifies them."""
    addresses.check(["93.184.216.34", "2606:2800:220:1::1", "64:ff9b::5db8:d822"])
    for address in f"{INSIDE} {INSIDE_IN_IPV6}".split():
        with pytest.raises(addresses.BadAddress):
            addresses.check(["93.184.216.34", address])


def test_an_address_must_be_plain_https():
    bad = ["http://a.test/", "a.test", "https://", "https://a.test:x/", "https://u:p@a.test/", "https://a.test/#b"]
    for url in (
        *bad,
        "https://a.test/\r\nX: y",
        "https://a.test/ b",
        "https://ä.test/",
        "https://a..test/",
        "https://[",
    ):
        with pytest.raises(addresses.BadAddress):
            addresses.split(url)


def test_the_name_is_looked_up_once_and_its_certificate_is_checked(receiver, resolver):
    resolver += [["127.0.0.1"], ["127.0.0.1"]]
    assert calling.post(f"https://receiver.test:{receiver.server_port}/hook?a=b", b"{}", {}) == 204
    with pytest.raises(calling.CallFailed, match="certificate is not trusted"):
        calling.post(f"https://other.test:{receiver.server_port}/", b"{}", {})
    assert [(call.path, call.headers["host"].partition(":")[0]) for call in receiver.calls] == [
        ("/hook?a=b", "receiver.test")
    ]


def test_a_name_that_has_turned_to_loopback_is_not_called(receiver, resolver, settings):
    settings.WEBHOOK_NETWORKS = []
    resolver.append(["127.0.0.1"])
    with pytest.raises(calling.CallFailed, match="not on the public internet"):
        calling.post(f"https://receiver.test:{receiver.server_port}/", b"{}", {})
    assert receiver.calls == []


def test_the_address_that_is_really_connected_to_is_checked_too(receiver, resolver, settings, monkeypatch):
    settings.WEBHOOK_NETWORKS = []
    resolver.append(["93.184.216.34"])
    monkeypatch.setattr(calling, "_connect", lambda *_: socket.create_connection(receiver.server_address))
    with pytest.raises(calling.CallFailed, match="not on the public internet"):
        calling.post("https://receiver.test/", b"{}", {})
    assert receiver.calls == []


def test_no_redirect_is_followed(receiver):
    receiver.answer = lambda call, reply: 307
    assert (calling.post(receiver.url, b"{}", {}), len(receiver.calls)) == (307, 1)


def test_a_reply_that_drips_is_cut_off_and_an_endless_body_is_not_read(receiver, monkeypatch):
    monkeypatch.setattr(calling, "SECONDS", 2)
    hung_up = threading.Event()

    def endless(opening):
        def answer(call, reply):
            try:
                reply.write(opening)
                while not threading.Event().wait(0.05):
                    reply.write(b"x")
            finally:
                hung_up.set()

        return answer

    receiver.answer = endless(b"HTTP/1.1 200 OK\r\nX-Slow: ")
    with pytest.raises(calling.CallFailed, match="No answer within"):
        calling.post(receiver.url, b"{}", {})
    assert hung_up.wait(30)
    receiver.answer = endless(b"HTTP/1.1 200 OK\r\n\r\n")
    assert calling.post(receiver.url, b"{}", {}) == 200
