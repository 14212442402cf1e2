import pytest

from tests.support.desk import special, split

SERIES = {"strike": "50", "expiry": "2015-12-18"}
WARNING = (
    "The terms name no currency, so Paris (Euronext rules) takes their amounts as EUR, "
    "and Amsterdam (Euronext rules) as USD. Give the currency in the event."
)


@pytest.mark.parametrize(
    ("part", "currency", "is_warned"),
    [
        (special("2"), "USD", True),
        (special("2", currency="EUR"), "USD", False),
        (special("2"), "EUR", False),
        (split(1, 2), "USD", False),
    ],
)
def test_an_amount_needs_its_currency_only_if_the_markets_differ_in_theirs(desk, part, currency, is_warned):
    paris, amsterdam = desk.listing("PAR"), desk.listing("AMS", exchange="XNYS", currency=currency)
    desk.contract(paris, "KN1", series=[{"id": "paris", **SERIES}])
    desk.contract(amsterdam, "KNA", series=[{"id": "amsterdam", **SERIES}])
    first = desk.submit(desk.notice(desk.enter(paris, "2015-05-22", part), "first"))
    about_currency = [warning["message"] for warning in first.current.warnings if "currency" in warning["message"]]
    assert about_currency == ([WARNING] if is_warned else [])
