from decimal import Decimal

import pytest
from django.db import IntegrityError

from contracts.errors import NotAllowed
from contracts.models import Contract, Dividend, Operator
from contracts.reference.roles import ANALYST, APPROVER
from contracts.services.prices import Quote
from contracts.services.series import withdraw_series
from notices.models import Notice
from notices.services.approval import FourEyes, reject_notice
from tests.support.desk import day, ordinary, special

RATE = {
    "fx_base": "EUR",
    "fx_quote": "USD",
    "fx_rate": Decimal("1.1"),
    "fx_date": day("2015-05-21"),
    "fx_source": "ECB",
}
HANDS = {
    "cum price": lambda desk, on, by: desk.cum_price(on, "7.26", by),
    "settlement price": lambda desk, on, by: desk.settle(on, by, **{"KN1-1": Quote(Decimal("0.88"), 1200)}),
    "open interest": lambda desk, on, by: desk.settle(on, by, **{"KN1-1": Quote(Decimal("0.87"), 1201)}),
    "exchange rate": lambda desk, on, by: desk.change(on, by, **RATE),
    "the market's own terms": lambda desk, on, by: desk.change_for_market(
        on, by, terms=[special("0.14"), ordinary("0.20")], reason="Policy"
    ),
    "remarks": lambda desk, on, by: desk.change_for_market(on, by, remarks="A word from the desk."),
    "new series": lambda desk, on, by: (
        desk.list_one(Contract.objects.get(code="KN6"), "new", "2016-03-18", by=by, open_interest=0) and desk.settle(on)
    ),
    "withdrawn series": lambda desk, on, by: withdraw_series(series=desk.series["KN2-2"], **desk.acting(by)),
    "contract": lambda desk, on, by: desk.save(Contract.objects.get(code="KN1"), by, strike_decimals=3),
    "company": lambda desk, on, by: desk.save(on.event.company, by, name="Natixis"),
    "dividend": lambda desk, on, by: desk.save(
        Dividend(company=on.event.company, ex_date=day("2015-02-02"), amount=1), by
    ),
    "market's text": lambda desk, on, by: desk.save(on.market, by, disclaimer="No liability."),
    "operator": lambda desk, on, by: desk.save(Operator(id=1, name="Clearing Company"), by),
}


@pytest.mark.parametrize("touch", HANDS.values(), ids=HANDS)
def test_not_even_a_superuser_approves_what_they_had_a_hand_in(desk, announced, final, touch):
    root = desk.user("root", is_superuser=True)
    touch(desk, announced, root)
    final = desk.advance(announced)

    with pytest.raises(FourEyes):
        desk.approve(final, by=root)
    assert desk.approve(final).state == "approved"


def test_whoever_changed_the_terms_cannot_approve_the_first_notice(desk, entered):
    both = desk.user("both", ANALYST, APPROVER)
    desk.change(entered, both, terms=[special("0.15")])
    with pytest.raises(FourEyes, match="Changed event"):
        desk.approve(desk.submit(desk.notice(entered, "first")), by=both)


def test_a_change_stops_barring_once_a_colleague_has_replaced_all_of_it(desk, announced, final):
    both = desk.user("both", ANALYST, APPROVER)
    desk.cum_price(announced, "7.30", both)
    desk.settle(announced, both, **{"KN1-1": Quote(Decimal("0.88"), 1201)})
    desk.cum_price(announced, "7.25")
    desk.settle(announced, **{"KN1-1": Quote(Decimal("0.87"), 1201)})
    with pytest.raises(FourEyes, match="open interest"):
        desk.approve(desk.advance(announced), by=both)
    desk.settle(announced)
    assert desk.approve(desk.advance(announced), by=both).state == "approved"


def test_entering_what_is_already_there_makes_nobody_an_author(desk, announced, final):
    both = desk.user("both", ANALYST, APPROVER)
    desk.cum_price(announced, "7.25", both)
    desk.settle(announced, both)
    desk.change(announced, both)
    assert desk.approve(final, by=both).state == "approved"


def test_the_submitter_cannot_approve(desk, entered):
    both = desk.user("both", ANALYST, APPROVER)
    with pytest.raises(FourEyes, match="You submitted"):
        desk.approve(desk.submit(desk.notice(entered, "first"), by=both), by=both)


def test_the_database_refuses_an_approver_who_is_the_submitter(desk, entered):
    notice = desk.submit(desk.notice(entered, "first"))
    with pytest.raises(IntegrityError, match="approver_is_not_submitter"):
        Notice.objects.filter(pk=notice.pk).update(
            state="approved", number="X1", approved_by=desk.analyst, approved_at=desk.now
        )


def test_only_an_approver_decides(desk, final):
    outsider = desk.user("second-analyst", ANALYST)
    with pytest.raises(NotAllowed):
        desk.approve(final, by=outsider)
    with pytest.raises(NotAllowed):
        reject_notice(notice=final, revision=1, reason="No", **desk.acting(outsider))


def test_the_admin_offers_a_superuser_no_way_round(desk, announced, final):
    root = desk.user("root", is_superuser=True)
    desk.cum_price(announced, "7.26", root)
    desk.advance(announced)
    browser, url = desk.browser(root), f"/admin/notices/notice/{final.pk}/"

    assert b"someone else must approve" in browser.post(url + "approve/", {"revision": 2}, follow=True).content
    browser.post(url + "change/", {"state": "approved"})
    browser.post("/admin/notices/notice/", {"action": "delete_selected", "_selected_action": final.pk, "post": "yes"})
    assert Notice.objects.get(pk=final.pk).state == "submitted"
