from unittest import mock

from django.urls import reverse

from notices.models import CashEntry, Mail
from notices.services.historic_cash import enter_historic_cash
from tests.support.reading import page_text


def test_notices_from_before_the_ledger_get_historic_entries_that_are_never_due(desk, ledger, member, visit):
    with mock.patch("notices.services.approval.issue_with_notice"):
        ledger.publish().ex_price()
    assert not CashEntry.objects.exists()
    mails = Mail.objects.count()

    for _ in range(2):
        enter_historic_cash(now=desk.now)
    entries = member.get("cash-entries/")["results"]
    assert [(row["amount"], row["historic"]) for row in entries] == [("14.00", True), ("829.50", True)]
    assert (ledger.restatement, Mail.objects.count()) == (None, mails)
    assert "No cash is due" in page_text(visit("/"))
    page = page_text(visit(reverse("statement", args=[ledger.notice.pk])))
    assert "Nothing is due. Your firm has already booked +843.50 EUR" in page

    desk.at("2027-03-17 11:00")
    statement = member.get(f"notices/{ledger.correct('20.00').notice.pk}/statement/")
    assert statement["to_book"] == [{"value_date": "2027-03-18", "account": "house", "amount": "6012.02"}]
