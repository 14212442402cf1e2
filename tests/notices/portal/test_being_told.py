import email
import email.policy
import re
from datetime import timedelta
from xml.etree import ElementTree

import icalendar
import pytest
import time_machine
from aiosmtpd.controller import Controller
from django.test import Client

from notices.delivery import outbox
from notices.models import Mail
from notices.services.accounts import set_active
from notices.services.changes import postpone_event, withdraw_event
from notices.services.subscriptions import reset_feeds, subscribe
from tests.support import queue
from tests.support.desk import day
from tests.support.reading import page_text
from tests.support.servers import free_port


def deliveries(mailoutbox):
    return [message for message in mailoutbox if message.attachments]


def test_each_subscriber_gets_the_notice_once_with_its_pdf(committing, desk, entered, firms, hold, mailoutbox):
    hold("2015-04-14", KN1_1=5)
    by_company, elsewhere, holds_nothing = (desk.member_user(code) for code in "CDE")
    wishes = [(firms[0], {}), (firms[0], {"market": entered.market}), (firms[1], {}), (holds_nothing, {})]
    wishes += [(by_company, {"company": entered.event.company}), (elsewhere, {"market": desk.markets["AMS"]})]
    for user, wish in wishes:
        subscribe(**wish, language="de" if user == firms[1] else "en", **desk.acting(user))
    first = desk.announce(entered)
    queue.sweep(desk.now, times=2)

    subjects = {message.to[0].partition("@")[0]: message.subject for message in deliveries(mailoutbox)}
    english = "First notice CA150415DE1: Natixis SA"
    assert subjects == {
        "member-a": english,
        "member-b": "Erste Mitteilung CA150415DE1: Natixis SA",
        "member-c": english,
    }
    assert len(deliveries(mailoutbox)) == 3
    assert deliveries(mailoutbox)[0].attachments[0][1] == bytes(first.documents.get(kind="pdf").content)


def test_the_unsubscribe_link_asks_first_and_needs_no_login(desk, entered, firms):
    subscribe(market=entered.market, language="en", **desk.acting(firms[0]))
    delivery = desk.announce(entered).deliveries.get()
    link, outsider = re.search(r"/unsubscribe/\S+", delivery.body)[0], Client(enforce_csrf_checks=True)
    assert link in delivery.headers["List-Unsubscribe"]

    outsider.get(link)
    assert outsider.post(link.replace(f"/{firms[0].pk}:", f"/{firms[1].pk}:")).status_code == 404
    assert firms[0].subscriptions.count() == 1
    assert "no more notices" in page_text(outsider.post(link))
    assert firms[0].subscriptions.count() == 0


def test_a_mail_server_that_is_down_holds_up_nothing_and_is_retried_with_back_off(
    committing, desk, entered, firms, settings
):
    received = []

    class Inbox:
        async def handle_DATA(self, server, session, envelope):
            received.append(email.message_from_bytes(envelope.content, policy=email.policy.default))
            return "250 OK"

    settings.EMAIL_BACKEND = "django.core.mail.backends.smtp.EmailBackend"
    settings.EMAIL_HOST, settings.EMAIL_PORT = "127.0.0.1", free_port()
    subscribe(market=entered.market, language="en", **desk.acting(firms[0]))
    first, pauses = desk.announce(entered), []
    for _ in range(3):
        queue.sweep(desk.now, times=2)
        delivery = first.deliveries.get()
        pauses.append(delivery.next_attempt_at - desk.now)
        desk.now = delivery.next_attempt_at

    assert desk.notice(entered, "first").state == "published"
    assert pauses == [timedelta(minutes=minutes) for minutes in (1, 2, 4)]
    assert "1 failed, and being retried" in page_text(
        desk.browser(desk.analyst).get(f"/admin/notices/notice/{first.pk}/change/")
    )
    assert "The mail server has not taken" in desk.home()

    server = Controller(Inbox(), hostname="127.0.0.1", port=settings.EMAIL_PORT)
    server.start()
    try:
        queue.sweep(desk.now)
    finally:
        server.stop()
    (message,) = (message for message in received if message["To"] == firms[0].email)
    assert str(delivery.message_id) in message["Message-ID"]
    assert first.deliveries.get().state == "Sent"


def test_a_firm_that_is_deactivated_meanwhile_gets_nothing(desk, entered, firms, mailoutbox):
    subscribe(market=entered.market, language="en", **desk.acting(firms[0]))
    delivery = desk.publish(desk.announce(entered)).deliveries.get()
    set_active(record=firms[0].member, is_active=False, **desk.acting())
    outbox.send(mail_id=delivery.pk, now=desk.now)
    assert (mailoutbox, Mail.objects.get(pk=delivery.pk).state) == ([], "Dropped")


class TestFeeds:
    @pytest.fixture
    def feed(self, desk, firms, visit):
        reset_feeds(issue_new=True, **desk.acting(firms[0]))
        key = firms[0].feed_key.key
        return lambda name: visit(f"/feeds/{key}/{name}", desk.administrator)

    def test_atom_lists_what_is_published_and_keeps_text_as_text(self, desk, entered, feed):
        desk.save(entered.event.company, name="<b>Natixis</b> & Co")
        desk.publish(desk.announce(entered))
        desk.approve(desk.run_evening(entered))
        (entry,) = ElementTree.fromstring(feed("notices.atom").content).findall("{*}entry")
        assert entry.find("{*}title").text == "First notice CA150415DE1: <b>Natixis</b> & Co"
        assert "&lt;b&gt;Natixis" in entry.find("{*}summary").text

    def test_an_ex_date_keeps_its_id_when_it_moves_or_is_cancelled(self, desk, entered, feed):
        def entry():
            (event,) = icalendar.Calendar.from_ical(feed("ex-dates.ics").content).walk("VEVENT")
            return str(event["uid"]), event["dtstart"].dt, str(event["status"])

        desk.publish(desk.announce(entered))
        uid, *announced = entry()
        desk.change(entered, ex_date=day("2015-06-10"))
        assert [*entry()[1:]] == announced == [day("2015-05-22"), "CONFIRMED"]
        desk.issue(desk.notice(entered, "update"))
        assert entry() == (uid, day("2015-06-10"), "CONFIRMED")
        withdraw_event(event=entered.event, reason="Dropped.", **desk.acting())
        desk.issue(desk.notice(entered, "cancellation"))
        assert entry() == (uid, day("2015-06-10"), "CANCELLED")

    def test_an_event_is_tentative_before_its_vote_and_cancelled_while_it_is_postponed(self, desk, entered, feed):
        def entry():
            (event,) = icalendar.Calendar.from_ical(feed("ex-dates.ics").content).walk("VEVENT")
            return str(event["dtstart"].dt), str(event["status"])

        desk.change(entered, condition="approval at the general meeting")
        desk.publish(desk.announce(entered))
        assert entry() == ("2015-05-22", "TENTATIVE")
        postpone_event(event=entered.event, **desk.acting())
        desk.issue(desk.notice(entered, "update"))
        assert entry() == ("2015-05-22", "CANCELLED")
        desk.change(entered, ex_date=day("2015-05-27"), condition_met=True)
        desk.issue(desk.notice(entered, "update"))
        desk.issue(desk.run_evening(entered))
        assert entry() == ("2015-05-27", "CONFIRMED")

    def test_empty_feeds_are_valid_and_keep_their_etag_until_there_is_news(self, desk, entered, firms, feed):
        assert icalendar.Calendar.from_ical(feed("ex-dates.ics").content).subcomponents
        atom = ElementTree.fromstring(feed("notices.atom").content)
        assert atom.find("{*}link[@rel='self']").get("href").endswith(f"/feeds/{firms[0].feed_key.key}/notices.atom")
        tags = {name: feed(name)["ETag"] for name in ("notices.atom", "ex-dates.ics")}

        def answers():
            with time_machine.travel(desk.now + timedelta(hours=1)):
                address = f"/feeds/{firms[0].feed_key.key}/"
                return [Client().get(address + name, HTTP_IF_NONE_MATCH=tag).status_code for name, tag in tags.items()]

        assert answers() == [304, 304]
        desk.publish(desk.announce(entered))
        assert answers() == [200, 200]

    @pytest.mark.parametrize("how", ["revoked", "replaced", "deactivated"])
    def test_the_address_stops_working(self, desk, firms, feed, how):
        assert feed("notices.atom").status_code == 200
        if how == "deactivated":
            set_active(record=firms[0], is_active=False, **desk.acting())
        else:
            reset_feeds(issue_new=how == "replaced", **desk.acting(firms[0]))
        assert {feed(name).status_code for name in ("notices.atom", "ex-dates.ics")} == {404}
