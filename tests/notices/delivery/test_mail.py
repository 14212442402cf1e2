"""The outbox against a real SMTP server."""

import asyncio
import email
import email.policy
from datetime import timedelta

import pytest
import time_machine
from aiosmtpd.controller import Controller
from aiosmtpd.smtp import AuthResult

from config.environment.addresses import mail_server
from contracts.models import User
from notices.delivery import outbox
from notices.models import Mail
from notices.services.subscriptions import subscribe, unsubscribe
from tests.support.ledger import Ledger
from tests.support.reading import page_text
from tests.support.servers import free_port


class Server:
    def __init__(self):
        self.replies, self.seconds, self.received, self.recipients = {}, 0, [], []

    async def handle_MAIL(self, server, session, envelope, address, options):
        envelope.mail_from = address
        return self.replies.get("MAIL", "250 OK")

    async def handle_RCPT(self, server, session, envelope, address, options):
        self.recipients.append(address)
        envelope.rcpt_tos.append(address)
        return self.replies.get("RCPT", "250 OK")

    async def handle_DATA(self, server, session, envelope):
        await asyncio.sleep(self.seconds)
        self.received.append(envelope.content)
        return self.replies.get("DATA", "250 OK")

    def parts(self, to):
        """The text and the HTML of the last message to an address."""
        messages = (email.message_from_bytes(raw, policy=email.policy.default) for raw in reversed(self.received))
        message = next(one for one in messages if one["To"] == to)
        return [message.get_body([kind]).get_content() for kind in ("plain", "html")]


@pytest.fixture
def server(settings):
    handler, port = Server(), free_port()
    for name, value in mail_server(f"smtp://127.0.0.1:{port}").items():
        setattr(settings, name, value)
    nobody = {"authenticator": lambda *_: AuthResult(success=False, handled=False), "auth_require_tls": False}
    controller = Controller(handler, hostname="127.0.0.1", port=port, **nobody)
    controller.start()
    yield handler
    controller.stop()


@pytest.fixture
def user(desk):
    return desk.member_user("A")


@pytest.fixture
def mail(desk, user):
    outbox.post([Mail(key="test", user=user, to=user.email, subject="Größe", body="Kontraktgröße <b>")], desk.now)
    return Mail.objects.get(key="test")


def attempt(desk, mail, times=1):
    for _ in range(times):
        desk.now = mail.next_attempt_at or desk.now + timedelta(hours=1)
        outbox.send(mail_id=mail.pk, now=desk.now)
        mail.refresh_from_db()
    return mail.state


def subscriptions_page(desk, user):
    with time_machine.travel(desk.now):
        return page_text(desk.browser(user).get("/subscriptions/"))


def test_a_recipient_who_is_refused_for_good_is_tried_once_and_both_sides_are_told(desk, user, mail, server):
    server.replies["RCPT"] = "550 5.1.1 No such user"
    assert (attempt(desk, mail, 3), server.recipients) == ("Refused for good", [user.email])
    assert mail.error == "550 5.1.1 No such user"
    assert "1 message of the last week could not be delivered" in desk.home()
    listed = desk.browser(desk.analyst).get("/admin/notices/mail/?trouble__in=refused,given_up")
    assert listed.context["cl"].result_count == 1
    assert "“Größe” could not be delivered" in subscriptions_page(desk, user)
    User.objects.filter(pk=user.pk).update(email="new@firm.example")
    assert "could not be delivered" not in subscriptions_page(desk, user)


def test_a_fault_that_may_pass_is_tried_twenty_times_in_under_three_days(desk, mail, server):
    server.replies["RCPT"] = "451 4.7.1 Try later"
    assert attempt(desk, mail, 19) == "Failed, and being retried"
    assert (attempt(desk, mail), len(server.recipients), mail.next_attempt_at) == ("Given up", 20, None)
    assert timedelta(days=2.5) < desk.now - mail.created_at < timedelta(days=3)


@pytest.mark.parametrize(
    ("command", "reply"),
    [
        ("MAIL", "553 Not yours"),
        ("RCPT", "554 5.7.1 Relay access denied"),
        ("RCPT", "530 Log in first"),
        ("DATA", "550 5.7.60 Not allowed to send as this sender"),
        ("AUTH", "535"),
    ],
)
def test_the_operators_fault_raises_an_alarm_and_loses_no_mail(desk, mail, server, settings, command, reply):
    server.replies[command] = reply
    if command == "AUTH":
        settings.EMAIL_HOST_USER = settings.EMAIL_HOST_PASSWORD = "wrong"
    Mail.objects.update(attempts=30, failures=19)
    assert attempt(desk, mail, 2) == "Kept until the operator acts"
    assert mail.next_attempt_at - desk.now == timedelta(minutes=15)
    assert (
        f"No mail is going out. The operator must check Exdate’s login and sender at the mail server: {reply}"
        in desk.home()
    )
    server.replies, settings.EMAIL_HOST_USER = {}, ""
    assert attempt(desk, mail) == "Sent"
    assert "No mail is going out" not in desk.home()


def test_a_server_may_take_longer_over_the_final_dot_than_over_any_other_reply(desk, mail, server, settings):
    settings.EMAIL_TIMEOUT, server.seconds = 1, 1.5
    assert (attempt(desk, mail), len(server.received)) == ("Sent", 1)


def test_a_message_has_seven_bits_and_its_html_keeps_text_as_text(desk, user, mail, server):
    attempt(desk, mail)
    text, html = server.parts(user.email)
    assert server.received[0].isascii()
    assert (text.strip(), "<p>Kontraktgröße &lt;b&gt;</p>" in html) == ("Kontraktgröße <b>", True)


def test_a_retry_goes_to_the_new_address(desk, user, mail, server):
    User.objects.filter(pk=user.pk).update(email="new@firm.example")
    assert (attempt(desk, mail), server.recipients, mail.to) == ("Sent", ["new@firm.example"], "new@firm.example")


def test_unsubscribing_drops_what_is_still_to_be_sent(desk, entered, user, server):
    subscribe(market=entered.market, language="en", **desk.acting(user))
    mail = desk.publish(desk.announce(entered)).deliveries.get()
    unsubscribe(**desk.acting(user))
    assert (attempt(desk, mail), server.recipients) == ("Dropped", [])


def send_all(desk):
    for key in outbox.due(desk.now).values_list("pk", flat=True):
        outbox.send(mail_id=key, now=desk.now)


def test_whoever_has_an_amount_to_book_hears_of_it_with_its_value_date(desk, verlune, server, settings):
    users, bystander = [desk.member_user(code) for code in "AB"], desk.member_user("C")
    User.objects.filter(pk=users[1].pk).update(language="de")
    ledger = Ledger(verlune, users).publish()
    send_all(desk)
    statement = f"{settings.BASE_URL}/notices/{ledger.notice.pk}/statement/"
    text, html = server.parts(users[0].email)
    assert "Net payment on 16 March 2027: +14.00 EUR" in text
    assert (statement in text, f'<a href="{statement}">' in html, "+14.00 EUR" in html) == (True, True, True)
    assert "16. März 2027: −14,00 EUR" in server.parts(users[1].email)[0]

    ledger.ex_price()
    send_all(desk)
    assert "Net payment on 17 March 2027: +829.50 EUR" in server.parts(users[0].email)[0]
    assert bystander.email not in server.recipients


def test_a_firm_whose_first_positions_come_after_the_notice_hears_too(desk, verlune, server):
    users = [desk.member_user(code) for code in "AB"]
    ledger = Ledger(verlune, users)
    desk.issue(ledger.run())
    ledger.hold_both()
    ledger.restate()
    send_all(desk)
    assert "Net payment on 16 March 2027: +14.00 EUR" in server.parts(users[0].email)[0]
