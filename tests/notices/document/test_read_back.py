"""Exdate's own first notices read back to their terms."""

from datetime import date

import pytest

from tests.events.announcements.texts.samples import events_of
from tests.support.desk import ordinary, special, split

EUR = {"currency": "EUR"}
# Between them the two events have every kind that is read.
PAYING = [
    ordinary("0.20", **EUR),
    special("1.125", **EUR),
    {"kind": "capital_return", "amount": "0.50", "per": "new_share", **EUR},
    {"kind": "consolidation", "shares_before": "10", "shares_after": "9"},
]
ISSUING = [
    split(2, 3),
    {"kind": "bonus_issue", "new_shares": "1", "per_held": "10"},
    {"kind": "rights_issue", "new_shares": "2", "per_held": "7", "subscription_price": "3.10", **EUR}
    | {"dividend_disadvantage": "0.15"},
]


def by_kind(terms):
    return sorted(terms, key=lambda part: part["kind"])


@pytest.mark.parametrize(
    ("case", "language", "terms"),
    [
        ("natixis-paris", "en", PAYING),
        ("natixis-paris", "de", ISSUING),
        ("natixis-eurex", "en", ISSUING),
        ("natixis-eurex", "de", PAYING),
    ],
)
def test_a_first_notice_reads_back_from_its_page_and_its_pdf(desk, case, language, terms):
    listing = desk.list_case(case)
    desk.save(listing.market, by=desk.administrator, language=language)
    notice = desk.publish(desk.announce(desk.enter(listing, "2015-05-22", *terms)))
    page = desk.browser(desk.member_user("A")).get(f"/notices/{notice.pk}/").content
    for content in (page, bytes(notice.documents.get(kind="pdf").content)):
        (event,) = events_of(content)
        assert by_kind(event.terms) == by_kind(terms)
        assert (event.isin, event.ex_date, event.function) == ("FR0000120685", date(2015, 5, 22), "new")
        assert event.reference == notice.number
