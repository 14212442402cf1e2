"""Natixis in Paris was published at a cum price of 7.25: ratio 0.98014, lot 102. It should have been 5.20."""

from decimal import Decimal
from unittest import mock

import pytest
from django.urls import reverse

from contracts.errors import InvalidRecord
from contracts.models import Company
from contracts.reference.roles import ANALYST, APPROVER
from contracts.services.prices import Quote
from notices.services.approval import FourEyes
from notices.services.changes import correct_adjustment, give_up_correction, rule_ordinary, withdraw_event
from notices.services.cum_close import needing_a_look
from notices.services.proposal import NotReady
from notices.services.transitions import WrongState
from tests.support.desk import day, special, split
from tests.support.reading import file_of, page_text, words

ORIGINAL, PUBLISHED = "6.40 x 100 v0", "6.27 x 102 v0"
CORRECTED = "6.22 x 103 v0"  # 4.86 / 5.00 = 0.972; on top of the published terms it would be 6.09 x 105


def correct(desk, market_event, by=None):
    return correct_adjustment(market_event=market_event, reason="The close was mistyped.", **desk.acting(by))


@pytest.fixture
def later(desk, announced, published):
    """A two-for-one split that has been applied on top, with ex date 1 June."""
    market_event = desk.enter(announced.listing(), "2015-06-01", split(1, 2))
    desk.announce(market_event)
    desk.issue(desk.run_evening(market_event, "7.00"))
    assert desk.terms("KN1-1") == "3.14 x 204 v0"
    return market_event


def test_the_cum_price_is_corrected_after_publication(desk, announced, published):
    desk.cum_price(announced, "5.20")
    assert desk.waiting(announced) == [
        "An input has changed since the final notice. The cum price was 7.25, and is now 5.20."
    ]
    correction = correct(desk.at("2015-05-22 10:00"), announced)
    assert desk.terms("KN1-1") == PUBLISHED  # nothing changes before the second pair of eyes

    correction = desk.issue(correction)

    assert [desk.terms("KN1-1", on) for on in ("2015-05-21", "2015-05-22")] == [ORIGINAL, CORRECTED]
    text = file_of(correction)
    assert "1 What has changed Reason. The close was mistyped." in text
    assert "Now: 0.97200. Before: 0.98014." in text
    # 2.93 x (103 x 0.972 - 100) = 0.34, where -0.08 was published.
    assert "2015-12-18 Call 4.00 3.89 −0.08 0.34 0.42 holder" in text
    row = next(row for row in file_of(correction, "csv") if row["old_strike"] == "4.00")
    assert [row[name] for name in ("replaced_strike", "new_strike", "equalisation_difference")] == [
        "3.92",
        "3.89",
        "0.42",
    ]
    published.refresh_from_db()
    assert (published.state, published.superseded_by, desk.waiting(announced)) == ("superseded", correction, [])
    assert "R is 0.98014" in file_of(published)
    assert {
        instruction.details["ratio"] for instruction in announced.instructions.standing().filter(kind="adjust_series")
    } == {"0.97200"}


def test_whoever_corrected_the_price_or_started_the_correction_cannot_approve_it(desk, announced, published):
    first, second = (desk.user(name, ANALYST, APPROVER) for name in ("first", "second"))
    desk.cum_price(announced, "5.20", by=first)
    correction = correct(desk, announced, by=second)
    for user in (first, second):
        with pytest.raises(FourEyes):
            desk.approve(correction, by=user)


def test_there_is_nothing_to_correct_while_the_inputs_are_as_published(desk, announced, published):
    with pytest.raises(NotReady, match="No input differs"):
        correct(desk, announced)
    desk.settle(announced, **{"KN1-1": Quote(Decimal("0.87"), 1300)})
    assert desk.waiting(announced) == []  # more open interest changes no published figure


def test_a_correction_can_be_given_up(desk, announced, published):
    desk.cum_price(announced, "5.20")
    give_up_correction(notice=correct(desk, announced), **desk.acting())
    assert (announced.notices.pending().count(), desk.terms("KN1-1")) == (0, PUBLISHED)


def test_a_correction_recomputes_the_later_event_and_both_are_applied_together(desk, announced, later, visit):
    desk.cum_price(announced, "5.20")
    correction, follower = correct(desk, announced), desk.notice(later, "correction")

    screen = page_text(visit(f"/admin/notices/notice/{follower.pk}/change/", desk.approver))
    assert "6.40 → 6.22" in screen
    assert "6.22 → 3.11" in screen
    with pytest.raises(WrongState, match="goes with"):
        desk.approve(follower)
    with (
        mock.patch("notices.services.approval.update_instructions", side_effect=[None, MemoryError]),
        pytest.raises(MemoryError),
    ):
        desk.approve(correction)
    assert desk.terms("KN1-1") == "3.14 x 204 v0"  # both or neither

    desk.approve(correction)

    assert [desk.terms("KN1-1", on) for on in ("2015-05-21", "2015-05-22", "2015-06-01")] == [
        ORIGINAL,
        CORRECTED,
        "3.11 x 206 v0",
    ]
    assert "The event of 22 May 2015 has been corrected" in file_of(desk.publish(follower))
    assert (desk.waiting(announced), desk.waiting(later)) == ([], [])


def test_a_hand_in_the_later_event_bars_from_the_joint_approval(desk, announced, later):
    both = desk.user("both", ANALYST, APPROVER)
    desk.change_for_market(later, both, remarks="A word on the split.")
    desk.cum_price(announced, "5.20")
    with pytest.raises(FourEyes):
        desk.approve(correct(desk, announced), by=both)


def test_the_event_is_withdrawn_after_the_final_notice(desk, announced, published):
    both = desk.user("both", ANALYST, APPROVER)
    desk.at("2015-05-22 10:00")
    withdraw_event(event=announced.event, reason="A court stopped the payment.", **desk.acting(both))
    cancellation = desk.notice(announced, "cancellation")
    with pytest.raises(FourEyes):
        desk.approve(cancellation, by=both)
    assert desk.terms("KN1-1") == PUBLISHED

    text = file_of(desk.issue(cancellation))

    assert desk.terms("KN1-1") == ORIGINAL
    assert "6.27 → 6.40" in text
    assert "2015-12-18 Call 4.00 4.00 −0.08 0.00 0.08 holder" in text
    assert set(announced.instructions.values_list("revoked_by", flat=True)) == {
        desk.notice(announced, "cancellation").number
    }
    assert list(announced.notices.order_by("pk").values_list("state", flat=True)) == [
        "superseded",
        "superseded",
        "published",
    ]
    assert announced.listing().last_ex_date is None


@pytest.mark.parametrize("undo", ["cancellation", "no_adjustment"])
def test_undoing_an_event_recomputes_the_later_one(desk, announced, later, undo):
    if undo == "cancellation":
        withdraw_event(event=announced.event, reason="Stopped.", **desk.acting())
    else:
        rule_ordinary(market_event=announced, reason="Ordinary after all.", **desk.acting())
    desk.approve(desk.notice(announced, undo))
    assert [desk.terms("KN1-1", on) for on in ("2015-05-22", "2015-06-01")] == [ORIGINAL, "3.20 x 200 v0"]


def test_the_ex_date_of_an_applied_event_cannot_move(desk, announced, published):
    with pytest.raises(InvalidRecord, match="Withdraw the event"):
        desk.change(announced, ex_date=day("2015-05-25"))


def test_name_and_isin_change_with_the_event(desk):
    eurex = desk.list_case("natixis-eurex")
    paris = desk.enter_case("natixis-paris", new_name="Groupe Nouveau SA", new_isin="QS000DEMO014")
    eurex = paris.event.markets.get(market=eurex.market)
    for market_event in (paris, eurex):
        desk.announce(market_event)
    waiting = desk.run_evening(eurex)
    final = desk.issue(desk.run_evening(paris))
    desk.approve(waiting)  # the first market's approval does not make the second's stale

    assert "FR0000120685, changing to QS000DEMO014" in words(final)
    assert {(row["old_isin"], row["new_isin"]) for row in file_of(final, "csv")} == {("FR0000120685", "QS000DEMO014")}
    company = Company.objects.get()
    assert (company.name, company.isin, final.company_name) == ("Groupe Nouveau SA", "QS000DEMO014", "Natixis SA")

    newer = desk.issue(desk.notice(desk.enter(paris.listing(), "2015-09-01", special("0.10")), "first"))
    member = desk.browser(desk.member_user("A"))
    for query in ("Natixis", "FR0000120685", "nouveau", "QS000DEMO014"):
        found = page_text(member.get(reverse("notices"), {"q": query}))
        assert f"Natixis SA Special dividend 22 May 2015 Final notice {final.number}" in found
        assert f"Groupe Nouveau SA Special dividend 1 Sep 2015 First notice {newer.number}" in found


def test_a_cancellation_restores_the_name(desk):
    market_event = desk.enter_case("natixis-paris", new_name="Groupe Nouveau SA")
    desk.announce(market_event)
    desk.approve(desk.run_evening(market_event))
    withdraw_event(event=market_event.event, reason="Stopped.", **desk.acting())
    desk.approve(desk.notice(market_event, "cancellation"))
    assert (Company.objects.get().name, Company.objects.get().former_identities.count()) == ("Natixis SA", 0)


def test_a_cum_price_that_is_corrected_years_later_is_still_flagged(desk, announced, published):
    assert not needing_a_look(desk.at("2019-01-07 10:00").now).exists()
    desk.cum_price(announced, "5.20")
    assert list(needing_a_look(desk.now)) == [announced]


def test_a_withdrawal_gives_each_market_its_reason_in_its_own_language(desk, announced):
    desk.contract(desk.listing("FRA"), "NBP", series=[{"id": "N", "expiry": "2015-06-19", "strike": "6"}])
    desk.advance(announced)
    eurex = announced.event.markets.get(market__code="FRA")
    desk.advance(eurex)
    desk.announce(eurex)
    reasons = {"reason": "Voted down", "de": "Abgelehnt"}
    desk.browser(desk.analyst).post(f"/admin/events/event/{announced.event_id}/withdraw/", reasons)
    assert "Voted down." in words(desk.notice(announced, "cancellation"))
    assert "Abgelehnt." in words(desk.notice(eurex, "cancellation"))
