import io
import json
import re
import threading
from datetime import timedelta
from decimal import Decimal

import pytest
import time_machine
from django.db import transaction
from django.utils import timezone
from standardwebhooks import Webhook as Verifier
from standardwebhooks import WebhookVerificationError

from contracts.models import AuditEntry
from notices.accounts.encryption import rotate
from notices.delivery.webhooks import callers, sending
from notices.models import Mail, Webhook, WebhookDelivery
from notices.services.webhooks import add_webhook, rotate_webhook_secret, send_test
from notices.verification import findings
from tests.notices.api.conftest import Caller
from tests.operations import manual
from tests.support.ledger import Ledger
from tests.support.reading import page_text
from tests.support.servers import wait_until

PAGE = "/subscriptions/webhooks/"


@pytest.fixture
def users(desk):
    return [desk.member_user(code) for code in "ABC"]


def deliver(desk):
    for key in Webhook.objects.values_list("pk", flat=True):
        while sending.send_next(webhook_id=key, now=desk.now):
            pass


def verified(desk, secret, call):
    with time_machine.travel(desk.now):
        return Verifier(secret).verify(call.body, call.headers)


def test_each_hears_its_own_news_with_the_cursor_that_fetches_it(desk, verlune, users, receiver):
    owners = {
        "a": (users[0], ""),
        "b": (users[1], ""),
        "c": (users[2], ""),
        "clearing": (desk.administrator, "clearing"),
    }
    desk.publish(desk.notice(verlune.market_event, "first"))
    secrets = {
        name: add_webhook(url=f"{receiver.url}/{name}", system=system, **desk.acting(user))
        for name, (user, system) in owners.items()
    }
    ledger = Ledger(verlune, users[:2]).publish().ex_price()
    deliver(desk)
    heard = {
        name: [verified(desk, secret, call) for call in receiver.calls if call.path == f"/{name}"]
        for name, secret in secrets.items()
    }
    assert {name: [body["type"] for body in bodies] for name, bodies in heard.items()} == {
        "a": ["notice.published", "cash.issued", "cash.issued"],
        "b": ["notice.published", "cash.issued", "cash.issued"],
        "c": ["notice.published"],
        "clearing": ["instructions.changed", "notice.published"],
    }
    api, (notice, _, margin) = Caller(desk, users[1], False), (body["data"] for body in heard["b"])
    assert [one["number"] for one in api.get("changes/", cursor=notice["cursor"])["results"]] == [ledger.notice.number]
    assert [one["amount"] for one in api.ok(api.send("get", margin["fetch"].partition("/v1/")[2]))["results"]] == [
        "-829.50"
    ]
    assert [one["attempts"] for one in api.get("webhook-deliveries/")["results"]] == [1, 1, 1]
    assert max(len(call.body) for call in receiver.calls) < 300
    assert findings() == []


def test_news_that_is_rolled_back_is_not_sent(desk, entered, users, receiver):
    add_webhook(url=receiver.url, **desk.acting(users[0]))
    approved = desk.announce(entered)
    with transaction.atomic():
        desk.publish(approved)
        assert WebhookDelivery.objects.count() == 1
        transaction.set_rollback(True)
    assert WebhookDelivery.objects.count() == 0


def test_a_firm_registers_tests_and_resends_on_its_page_and_no_other_can(desk, users, receiver, settings):
    with time_machine.travel(desk.now, tick=False):
        own, other, analyst = (desk.browser(user) for user in (*users[:2], desk.analyst))
        secret = re.search(r"whsec_[\w+/=]+", own.post(PAGE, {"url": f"{receiver.url}/<b>"}).text)[0]
        assert secret not in own.get(PAGE).text + str([*Webhook.objects.values(), *AuditEntry.objects.values()])
        assert "/<b>" not in own.get(PAGE).text
        assert "registered already" in page_text(own.post(PAGE, {"url": f"{receiver.url}/<b>"}))
        key = {"webhook": Webhook.objects.get().pk}
        own.post(PAGE, {**key, "action": "test"})
        deliver(desk)
        assert "Accepted by the receiver" in page_text(own.get(PAGE))
        again = {**key, "action": "again", "delivery": WebhookDelivery.objects.get().pk}
        for action in ("again", "test", "rotate", "remove"):
            assert "no such webhook" in page_text(other.post(PAGE, {**again, "action": action}, follow=True))
        assert analyst.post(PAGE, again).status_code == 403
        assert "127.0.0.1" not in other.get(PAGE).text + analyst.get(PAGE).text
        own.post(PAGE, again)
        deliver(desk)
        own.post(PAGE, {**key, "action": "remove"})
        settings.WEBHOOK_NETWORKS = []
        assert "not on the public internet" in page_text(own.post(PAGE, {"url": receiver.url}))
    first, second = receiver.calls
    assert (verified(desk, secret, second)["type"], second.headers["webhook-id"]) == (
        "test",
        first.headers["webhook-id"],
    )


def test_the_old_secret_signs_for_a_day_beside_the_new_one(desk, users, receiver, settings):
    old = add_webhook(url=receiver.url, **desk.acting(users[0]))
    key = Webhook.objects.get().pk
    new = rotate_webhook_secret(webhook_id=key, **desk.acting(users[0]))
    settings.SECOND_FACTOR_KEYS = ["another key of the operator's, which is long enough for the purpose"]
    rotate(**desk.acting(desk.administrator))
    for hours in (23, 2):
        desk.now += timedelta(hours=hours)
        send_test(webhook_id=key, **desk.acting(users[0]))
        deliver(desk)
        assert verified(desk, new, receiver.calls[-1])
        if hours == 23:
            assert verified(desk, old, receiver.calls[-1])
    with pytest.raises(WebhookVerificationError):
        verified(desk, old, receiver.calls[-1])
    settings.SECOND_FACTOR_KEYS = []
    Webhook.objects.update(url="https://elsewhere.test/")
    assert [finding.split(" webhook")[0].split()[0] for finding in findings()] == ["Webhook", "The"]


def test_after_three_days_of_failure_it_is_switched_off_with_a_message(desk, users, receiver):
    add_webhook(url=receiver.url, **desk.acting(users[0]))
    send_test(webhook_id=Webhook.objects.get().pk, **desk.acting(users[0]))
    receiver.answer, started, pauses = lambda call, reply: 503, desk.now, []
    while due := WebhookDelivery.objects.get().next_attempt_at:
        pauses.append(due - desk.now)
        desk.now = due
        deliver(desk)
    assert pauses[1:4] == [timedelta(minutes=minutes) for minutes in (1, 2, 4)]
    assert timedelta(days=3) <= desk.now - started < timedelta(days=3, hours=6)
    assert len({call.headers["webhook-id"] for call in receiver.calls}) == 1
    mail = Mail.objects.get()
    assert (mail.to, mail.subject, "HTTP 503" in mail.body) == (users[0].email, "Your webhook is switched off", True)
    with time_machine.travel(desk.now):
        browser = desk.browser(users[0])
        assert "Switched off since" in page_text(browser.get(PAGE))
        browser.post(PAGE, {"webhook": Webhook.objects.get().pk, "action": "switch_on"})
        assert "Send a test" in page_text(browser.get(PAGE))


def test_a_system_that_is_gone_is_switched_off_at_once_and_the_desk_sees_it(desk, receiver):
    add_webhook(url=receiver.url, system="trading", **desk.acting(desk.administrator))
    send_test(webhook_id=Webhook.objects.get().pk, **desk.acting(desk.administrator))
    receiver.answer = lambda call, reply: 410
    deliver(desk)
    assert "The trading system’s webhook is switched off" in desk.home()


@pytest.mark.system
def test_a_slow_receiver_holds_up_neither_the_worker_nor_another_firm(committing, desk, users, receiver):
    released = threading.Event()
    receiver.answer = lambda call, reply: (call.path == "/quick" or released.wait(60)) and 204
    for user, path in zip(users, ("slow", "quick"), strict=False):
        add_webhook(url=f"{receiver.url}/{path}", **desk.acting(user))
        send_test(webhook_id=user.member.webhooks.get().pk, actor=user, now=timezone.now())
        callers.call(user.member.webhooks.get().pk)
    sent = WebhookDelivery.objects.exclude(sent_at=None)
    wait_until(sent.exists, "the quick one has its call")
    assert sent.get().webhook.url.endswith("/quick")
    released.set()
    wait_until(lambda: sent.count() == 2 and not callers._has_news, "the slow one has answered")


@pytest.mark.system
def test_the_manuals_receiver_keeps_series_and_cash_current(
    committing, desk, verlune, users, receiver, live_server, tmp_path, monkeypatch
):
    secret = add_webhook(url=receiver.url, **desk.acting(users[0]))
    token = Caller(desk, users[0], False).token
    for name, value in {"API": f"{live_server.url}/api/v1", "TOKEN": token, "SECRET": secret, "no_proxy": "*"}.items():
        monkeypatch.setenv(name, value)
    monkeypatch.chdir(tmp_path)
    exec(manual.files("webhooks.md")["receiver.py"], example := {})

    def answer(call, reply):
        environ = {f"HTTP_{name.upper().replace('-', '_')}": value for name, value in call.headers.items()}
        statuses = []
        environ |= {"wsgi.input": io.BytesIO(call.body), "CONTENT_LENGTH": len(call.body)}
        example["app"](environ, lambda status, headers: statuses.append(int(status[:3])))
        return statuses[0]

    def books():
        with time_machine.travel(desk.now):
            deliver(desk)
        assert list(WebhookDelivery.objects.filter(sent_at=None).values_list("error")) == []
        kept = json.loads((tmp_path / "books.json").read_text())
        lots = {Decimal(series["lot_size"]) for market in kept["series"].values() for series in market}
        return lots, str(sum(Decimal(entry["amount"]) for entry in kept["cash"]))

    receiver.answer, ledger = answer, Ledger(verlune, users[:2])
    ledger.publish()
    assert books() == ({105}, "14.00")
    ledger.correct("20.00")
    assert books() == ({107}, "-31.00")
    ledger.cancel()
    assert books() == ({100}, "0.00")
    assert answer(receiver.calls[0]._replace(body=b"{}"), None) == 401
