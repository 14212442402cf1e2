"""Four eyes never lock out a desk on which everybody holds both roles."""

import random
import re
from decimal import Decimal

import pytest
import time_machine
from django.urls import reverse

from contracts.errors import NotAllowed
from contracts.models import Contract, Operator, User
from contracts.queries.changes import unconfirmed
from contracts.reference.roles import ANALYST, APPROVER
from contracts.services.confirmations import confirm_changes
from contracts.services.prices import Quote, record_settlements
from events.services.events import fresh
from notices.review.four_eyes import approvable_only_by, approvers, changes_behind, way_forward
from notices.services.approval import FourEyes
from notices.verification import findings
from tests.notices.api.conftest import caller  # noqa: F401
from tests.support.desk import special
from tests.support.reading import page_text


def small_desk(desk, size=2):
    """The usual analyst and approver leave, after the first person has set up a company and its event."""
    people = [desk.user(name, ANALYST, APPROVER) for name in ("first", "second", "third")[:size]]
    User.objects.filter(pk__in=(desk.analyst.pk, desk.approver.pk)).update(is_active=False)
    desk.analyst = people[0]
    listing = desk.at("2015-04-15 10:00").listing()
    held = {"id": "C", "expiry": "2015-12-18", "strike": "7", "settlement_price": "0.80", "open_interest": 10}
    desk.contract(listing, "KN1", series=[held])
    return people, desk.enter(listing, "2015-05-22", special("0.14"))


def test_two_people_who_both_had_a_hand_in_a_notice_are_told_what_to_do(desk):
    (first, second), event = small_desk(desk)
    assert (approvable_only_by(first), approvable_only_by(second)) == ([], [event])
    desk.list_one(Contract.objects.get(), "new", "2015-12-18", strike="8", by=second)
    notice = desk.submit(desk.notice(event, "first"), by=second)
    assert "Nobody can approve the first notice on Natixis SA yet. A colleague must confirm the changes that first" in (
        desk.home(first)
    )

    with time_machine.travel(desk.now, tick=False):
        browser, url = desk.browser(second), f"/admin/notices/notice/{notice.pk}/"
        changes = re.search(r'name="changes" value="([^"]*)"', browser.get(url + "change/").text)[1]
        assert "so someone else must confirm" in page_text(
            desk.browser(first).post(url + "confirm/", {"changes": changes}, follow=True)
        )
        browser.post(url + "confirm/", {"changes": changes})
        assert "expiring on 18 Dec 2015, strike 8.00, lot 100" in page_text(browser.get(url + "change/"))
    assert "Nobody can approve" not in desk.home(first)
    assert desk.approve(notice, by=first).state == "approved"
    assert (unconfirmed(changes_behind(notice)), findings()) == ([], [])


def test_the_review_lists_old_and_new_and_its_approval_frees_the_author(desk, caller):  # noqa: F811
    (_, second), event = small_desk(desk)
    root = desk.user("root", is_superuser=True)
    operator = desk.save(Operator(id=1, name="Clearing Company", contact="old@desk.example"), by=desk.administrator)
    desk.save(operator, by=root, contact="new@desk.example")
    notice = desk.submit(desk.notice(event, "first"))
    with pytest.raises(FourEyes):
        desk.approve(notice, by=root)

    review = caller(second).get(f"desk/notices/{notice.pk}/")
    (change,) = (change for change in review["unconfirmed"] if change["by"] == "root")
    assert change["values"] == [{"what": "Contact", "old": "old@desk.example", "new": "new@desk.example"}]
    assert caller(root, True).refused("post", "desk/confirmations/", {"changes": [change["id"]]})[0] == 403
    with pytest.raises(NotAllowed):
        confirm_changes(entry_ids=[change["id"]], **desk.acting(desk.administrator))
    desk.approve(notice, by=second)
    assert desk.approve(desk.run_evening(event, "7.25"), by=root).state == "approved"


def test_an_approval_confirms_no_change_that_came_after_its_review(desk):
    (_, second), event = small_desk(desk)
    notice = desk.submit(desk.notice(event, "first"))
    desk.save(desk.markets["PAR"], by=desk.administrator, trades_since_wording="They stand.")
    desk.approve(notice, by=second)
    assert [entry.who for entry in unconfirmed(changes_behind(notice))] == ["administrator"]


def test_a_double_click_on_approve_reports_success_to_the_one_who_clicked(desk, final):
    other, decision = desk.user("other", APPROVER), {"revision": final.current.number}
    decision["acknowledged"] = [warning["code"] for warning in final.current.warnings]
    with time_machine.travel(desk.now, tick=False):
        url = reverse("admin:notices_notice_approve", args=[final.pk])
        answers = [
            page_text(desk.browser(user).post(url, decision, follow=True)) for user in [desk.approver] * 2 + [other]
        ]
    assert ["is approved, and is being published" in text for text in answers] == [True, True, False]


class Play:
    """An evening, with a tally of its own of who has seen each input as it now stands."""

    def __init__(self, desk, size):
        self.desk, (self.people, self.event) = desk, small_desk(desk, size)
        desk.approve(desk.submit(desk.notice(self.event, "first")), by=self.people[1])
        desk.run_evening(self.event, "7.25")
        self.seen_by = {name: {self.people[0]} for name in ("close", "price", "open interest")}

    def edit(self, name, by, step):
        desk, event, series = self.desk, self.event, self.desk.series["C"]
        if name == "close":
            desk.cum_price(event, Decimal("7.25") + Decimal(step) / 100, by)
        elif name == "price":
            quotes = {series.pk: Quote(Decimal("0.80") + Decimal(step) / 100, 10)}
            record_settlements(contract=series.contract, day=event.settlement_day, quotes=quotes, **desk.acting(by))
        else:
            desk.change_for_market(fresh(event), by, remarks=f"Remark {step}.")
        self.seen_by[name] = {by}

    def confirm(self, by):
        listed = unconfirmed(changes_behind(self.desk.advance(self.event)))
        confirm_changes(entry_ids=[entry.pk for entry in listed if entry.actor != by], **self.desk.acting(by))
        for readers in self.seen_by.values():
            readers.add(by)

    def approves(self, by):
        has_two_readers = all(len(readers | {by}) >= 2 for readers in self.seen_by.values())
        try:
            self.desk.approve(self.desk.advance(self.event), by=by)
        except FourEyes:
            assert not has_two_readers
            return False
        assert has_two_readers
        return True


@pytest.mark.parametrize(("size", "seed"), [(size, seed) for size in (2, 3) for seed in range(4)])
def test_whoever_does_what_every_input_is_seen_by_two_and_there_is_a_way_forward(desk, size, seed):
    play, chance = Play(desk, size), random.Random(seed)
    for step in range(1, 11):
        person, action = chance.choice(play.people), chance.choice(["close", "price", "remark"] * 2 + ["confirm"])
        play.confirm(person) if action == "confirm" else play.edit(action, person, step)
        if step > 7 and play.approves(chance.choice(play.people)):
            return
    if way_forward(desk.advance(play.event), approvers()):
        assert not any(map(play.approves, play.people))
        play.confirm(play.people[1])
    assert any(map(play.approves, play.people))


def test_a_form_warns_the_only_one_who_can_approve(desk):
    (first, second), event = small_desk(desk)
    company = event.event.company_id
    pages = [
        f"/admin/events/event/{event.event_id}/edit/",
        f"/admin/events/marketevent/{event.pk}/prices/",
        f"/admin/contracts/company/{company}/change/",
        reverse("admin:contracts_company_page", args=[company]),
        "/admin/contracts/series/add/",
    ]
    warning = "You are the only one who can approve the notices on Natixis SA"
    with time_machine.travel(desk.now, tick=False):
        for user in (first, second):
            browser = desk.browser(user)
            assert [warning in page_text(browser.get(page)) for page in pages] == [user == second] * len(pages)


def test_the_queue_gives_the_terms_and_keeps_apart_what_one_cannot_approve(desk):
    (first, second), event = small_desk(desk)
    desk.submit(desk.notice(event, "first"), by=first)
    mine, not_mine = desk.home(second), desk.home(first).partition("Waiting, but not for you")[2]
    assert "Waiting, but not for you" not in mine
    assert "You submitted it" in not_mine
    assert all("22 May 2015" in text and "0.14" in text for text in (mine, not_mine))
