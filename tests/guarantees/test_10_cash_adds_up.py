"""Cash is issued under four eyes, and is then only ever followed by other entries."""

import pytest
from django.db import DatabaseError, connection, transaction

from contracts.db import triggers
from contracts.reference.roles import ANALYST, APPROVER
from notices.models import CashEntry, Mail
from notices.services.approval import FourEyes, StaleRevision, Unacknowledged
from notices.services.cash import note_positions_shown
from notices.services.restatements import approve_restatement, reject_restatement
from notices.statements.statement import statement_for
from notices.verification import findings
from tests.notices.cash.conftest import firms, ledger  # noqa: F401
from tests.support.ledger import approve

# ruff: noqa: F811


def test_entries_are_issued_with_the_notice_and_margin_with_the_ex_dates_prices(ledger):
    assert ledger.publish().booked() == {"16": "14.00"}
    assert not statement_for(ledger.notice, ledger.a).is_complete
    assert ledger.ex_price().booked() == {"16": "14.00", "17": "829.50"}
    assert ledger.booked(ledger.b) == {"16": "-14.00", "17": "-829.50"}
    assert statement_for(ledger.notice, ledger.a).is_complete


@pytest.mark.parametrize(
    "statement",
    [
        "UPDATE notices_cashentry SET amount = 1",
        "UPDATE notices_cashentry SET value_date = '2030-01-01'",
        "UPDATE notices_cashentry SET sequence = sequence + 100",
        "DELETE FROM notices_cashentry",
        "UPDATE notices_statementversion SET number = 9",
        "DELETE FROM notices_cashissue",
    ],
)
def test_the_database_refuses_to_change_issued_cash(ledger, statement):
    ledger.publish()
    with pytest.raises(DatabaseError, match="permanent"), transaction.atomic(), connection.cursor() as cursor:
        cursor.execute(statement)


def test_a_position_imported_again_changes_nothing_until_a_second_person_approves(desk, ledger, firms):
    ledger.publish()
    both = desk.user("both", ANALYST, APPROVER)
    ledger.evening.hold(ledger.a, P24_04=(300, 0), by=both)

    assert (ledger.look().booked(), str(statement_for(ledger.notice, ledger.a).total)) == ({"16": "14.00"}, "14.00")
    restatement = ledger.restatement
    assert [(firm["member"], firm["difference"]) for firm in restatement.content["firms"]] == [("A", "28.00")]
    assert restatement.content["balance"]["net"] == "28.00"
    with pytest.raises(FourEyes, match="You entered the change"):
        ledger.restate(by=both)
    with pytest.raises(Unacknowledged, match="The market was in balance"):
        approve_restatement(restatement=restatement, revision=restatement.revision, **desk.acting(desk.approver))

    ledger.restate()
    assert ledger.booked() == {"16": "42.00"}
    assert [str(statement_for(ledger.notice, ledger.a, version).total) for version in (1, 2)] == ["14.00", "42.00"]
    (mail,) = Mail.objects.filter(subject__startswith="Restated")
    assert (mail.user, "Net payment on 16 March 2027: +42.00 EUR" in mail.body) == (firms[0], True)


def test_a_restatement_is_approved_only_as_it_was_seen_and_goes_away_when_the_input_is_put_back(desk, ledger):
    ledger.publish().evening.hold(ledger.a, P24_04=(300, 0))
    seen = ledger.restatement
    ledger.evening.hold(ledger.a, P24_04=(400, 0))
    with pytest.raises(StaleRevision, match="revision 2"):
        approve(desk, seen)

    reject_restatement(restatement=seen, revision=2, reason="Ask the firm.", **desk.acting(desk.approver))
    assert ledger.restatement is None
    assert "Rejected: Ask the firm." in desk.home()
    ledger.evening.hold(ledger.a, P24_04=(100, 0))
    assert ledger.look().market_event.restatements.get().state == "void"
    assert ledger.booked() == {"16": "14.00"}


def test_late_positions_show_at_once_and_are_issued_by_a_restatement_on_a_day_that_has_not_begun(desk, ledger):
    notice = desk.issue(ledger.run())
    desk.at("2027-03-16 08:00")
    ledger.hold_both()
    statement = statement_for(notice, ledger.a)
    assert (str(statement.total), statement.has_unissued, ledger.look().booked()) == ("14.00", True, {})

    ledger.restate()
    assert (ledger.booked(), statement_for(notice, ledger.a).has_unissued) == ({"17": "14.00"}, False)


def test_nothing_is_issued_on_an_estimate(desk, ledger):
    ledger.hold_both(on="2027-03-12")
    notice = desk.issue(ledger.run())
    assert statement_for(notice, ledger.a).is_estimate
    assert (ledger.ex_price().booked(), ledger.restatement) == ({}, None)


@pytest.mark.parametrize(("how", "is_issued"), [("unseen", False), ("shown", True), ("own", False)])
def test_a_notice_issues_cash_only_on_positions_that_its_approver_saw_and_did_not_import(desk, ledger, how, is_issued):
    both = desk.user("both", ANALYST, APPROVER)
    final = ledger.run()
    ledger.hold_both(by=both if how == "own" else None)
    if how != "unseen":
        note_positions_shown(notice=final, actor=both)
    desk.publish(desk.approve(final, by=both))
    assert (bool(ledger.booked()), ledger.restatement is None) == (is_issued, is_issued)


def test_an_ex_date_price_that_changes_is_a_restatement(ledger):
    ledger.publish().ex_price().ex_price("23.20", at="2027-03-17 10:00")
    assert ledger.booked() == {"16": "14.00", "17": "829.50"}
    ledger.restate()
    assert ledger.booked() == {"16": "14.00", "17": "829.50", "18": "2100.00"}  # 0.10 x 105 x 200


def test_an_ex_date_price_that_is_doubted_issues_no_margin_by_itself(desk, ledger):
    ledger.publish()
    desk.at("2027-03-16 18:00").close(ledger.evening.listing, "2027-03-16", "23.05")
    assert ledger.ex_price("231.00").booked() == {"16": "14.00"}
    assert [warning["code"] for warning in ledger.restatement.warnings] == ["unusual_prices"]
    assert (ledger.ex_price("23.10").booked()["17"], ledger.restatement) == ("829.50", None)


def test_verify_finds_an_entry_that_was_changed_behind_the_triggers(ledger):
    ledger.publish()
    assert findings() == []
    if connection.vendor == "postgresql":
        connection.cursor().execute("SET CONSTRAINTS ALL IMMEDIATE")
    triggers.remove()
    CashEntry.objects.filter(member=ledger.a).update(amount=15)
    triggers.install()
    found = " ".join(findings())
    assert "is not what the audit trail records" in found
    assert "they sum to 15.00, and its statement says 14.00" in found
    assert "the market sums to 1.00" in found


def test_a_correction_does_not_issue_positions_that_were_rejected(desk, ledger):
    newcomer = desk.member_user("C").member
    ledger.publish().evening.hold(newcomer, P24_04=(9000, 0))
    reject_restatement(restatement=ledger.restatement, revision=1, reason="A wrong file.", **desk.acting(desk.approver))
    assert ledger.correct("20.00").booked(newcomer) == {}
