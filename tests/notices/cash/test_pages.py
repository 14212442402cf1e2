import time_machine
from django.urls import reverse

from tests.support.reading import csv_rows, page_text


def test_the_home_page_leads_with_cash_then_what_is_awaited_and_what_to_acknowledge(desk, ledger, visit):
    ledger.hold_both()
    desk.publish(ledger.evening.first)
    text = page_text(visit("/"))
    places = [
        text.index(part) for part in ("No cash is due", "awaited tonight", "Estimate", "To acknowledge", "ex soon")
    ]
    assert places == sorted(places)

    desk.issue(ledger.run())
    text = page_text(visit("/"))
    assert "Cash by value date Tuesday, 16 Mar 2027 +14.00 EUR" in text
    assert "awaited tonight" not in text


def test_the_cash_page_and_the_positions_are_filtered_and_exported(ledger, visit, firms):
    ledger.publish().ex_price()
    assert "17 Mar 2027 +829.50 EUR" in page_text(visit(reverse("cash")))
    assert [row["amount"] for row in csv_rows(visit(reverse("cash-csv"), firms[1]).content)] == ["-829.50", "-14.00"]
    assert [row["amount"] for row in csv_rows(visit(reverse("cash-csv"), value_to="2027-03-16").content)] == ["14.00"]
    assert [row["long"] for row in csv_rows(visit(reverse("positions-csv"), kind="future").content)] == ["200"]
    assert len(csv_rows(visit(reverse("positions-csv"), q="verlune").content)) == 2
    assert visit(reverse("cash-xlsx")).content.startswith(b"PK")
    assert visit(reverse("cash-csv"), value_to="soon").status_code == 400
    assert visit(reverse("cash-csv"), valueto="2027-03-16").status_code == 400
    assert visit(reverse("cash-csv"), acount="client").status_code == 400
    assert "Nothing matches" in page_text(visit(reverse("cash"), account="client"))


def test_statements_are_filtered_by_date_and_their_totals_leave_out_what_is_not_issued(desk, ledger, visit):
    notice = desk.issue(ledger.run())
    ledger.hold_both()
    assert "Not issued yet +14.00 EUR" in (text := page_text(visit(reverse("statements"))))
    assert "Issued in" not in text
    assert "Not issued yet: +14.00 EUR" in page_text(visit(reverse("statement", args=[notice.pk])))
    ledger.restate()
    assert "Issued in EUR +14.00 EUR" in page_text(visit(reverse("statements"), ex_from="2027-03-16"))
    assert "Verlune" not in page_text(visit(reverse("statements"), ex_from="2027-03-17"))


def test_an_approver_finds_a_restatement_on_the_desk_and_the_earlier_statement_stays_readable(desk, ledger, visit):
    ledger.publish().evening.hold(ledger.a, P24_04=(300, 0))
    restatement = ledger.restatement
    assert f"Restatement of {ledger.notice.number}, for 1 firm" in desk.home(desk.approver)
    with time_machine.travel(desk.now, tick=False):
        browser = desk.browser(desk.approver)
        text = page_text(browser.get(reverse("admin:notices_restatement_change", args=[restatement.pk])))
        decision = {"revision": restatement.revision, "acknowledged": "unbalanced"}
        browser.post(reverse("admin:notices_restatement_approve", args=[restatement.pk]), decision)
    assert "Firm A A +14.00 +42.00 +28.00" in text
    assert "100 long, 0 short 300 long, 0 short" in text
    path = reverse("statement", args=[ledger.notice.pk])
    assert "Net payment on 16 March 2027: +42.00 EUR" in page_text(visit(path))
    assert "This is version 1. Version 2 has taken its place. To book" in page_text(visit(path, version=1))
    assert visit(path, version="x").status_code == 404
