"""What a statement shows of positions and prices that arrive after its cash was issued."""

from django.urls import reverse

from notices.statements.statement import statement_for
from tests.support.reading import page_text


def shown(ledger, notice=None):
    return [(row.long, row.is_issued) for row in statement_for(notice or ledger.notice, ledger.a).options]


def test_a_late_position_in_another_series_of_an_issued_account_shows_at_once(ledger, visit):
    ledger.publish().ex_price().evening.hold(ledger.a, P25_04=(7, 0))
    assert shown(ledger) == [(100, True), (7, False)]
    assert not statement_for(ledger.notice, ledger.a).is_complete
    assert "Not issued yet" in page_text(visit(reverse("statement", args=[ledger.notice.pk])))
    assert ledger.look().booked() == {"16": "14.00", "17": "829.50"}

    ledger.restate()
    assert shown(ledger) == [(100, True), (7, True)]
    assert statement_for(ledger.notice, ledger.a).is_complete


def test_a_position_that_moves_to_another_series_is_not_shown_twice(ledger):
    ledger.publish().evening.hold(ledger.a, P24_04=(0, 0), P25_04=(100, 0))
    assert shown(ledger) == [(100, True)]


def test_a_superseded_statement_stays_at_its_last_issued_version(ledger, visit):
    final = ledger.publish().notice
    ledger.evening.hold(ledger.a, P24_04=(300, 0))
    ledger.restate()
    ledger.correct("20.00").ex_price().evening.hold(ledger.a, account="client", P24_04=(7, 0))
    final.refresh_from_db()

    statement = statement_for(final, ledger.a)
    assert (shown(ledger, final), statement.version, str(statement.total)) == ([(300, True)], 2, "42.00")
    text = page_text(visit(reverse("statement", args=[final.pk])))
    assert "Not issued yet" not in text
    assert "Variation margin follows" not in text
    assert shown(ledger) == [(7, False), (300, True)]


def test_positions_that_come_after_a_correction_are_not_on_the_superseded_statement(desk, ledger, visit):
    final = desk.issue(ledger.run())
    ledger.correct("20.00").hold_both()
    assert "Nothing was issued to your firm under this notice" in page_text(
        visit(reverse("statement", args=[final.pk]))
    )
    assert shown(ledger) == [(100, False)]
