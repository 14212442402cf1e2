from urllib.parse import parse_qsl

import pytest

from contracts.models import Company
from notices.portal.calculator_forms import OwnEventForm
from tests.scenarios.test_other_venues import Venue, page
from tests.support.desk import special
from tests.support.reading import page_text

SERIES = "series0-strike=10&series0-lot=100"
EVENTS = {
    "occ-2010&consolidation-shares_before=30&consolidation-shares_after=1": (
        "3 shares and cash in lieu of 0.3333 of a share changes"
    ),
    "occ-2010&share_exchange-shares_before=100&share_exchange-shares_after=214.16&share_exchange-cash=8.50"
    "&share_exchange-cash_in_lieu_price=5.33": "214 shares and USD 850.85",
    "occ-2010&spin_off-shares=1&spin_off-per_held=10": "100 shares and 10 spun-off shares",
    "occ-2010&special_dividend-amount=9.9202&special_dividend-method=on": "100 shares and USD 992.02",
    "occ-2010&split-shares_before=1&split-shares_after=3": "10.00 → 3.33 100 × 3 100 shares stays",
    "occ-2010&special_dividend-amount=0.10": "below the venue's threshold",
    "occ-2010&split-shares_before=3&split-shares_after=4": "is not known",
    "occ-2010&cash_offer-price=9&special_dividend-amount=1": "do not go together",
    "occ-2010&split-shares_before=1&split-shares_after=2&given_ratio-ratio=0.5": "do not read some of the figures",
    "asx-2011&ex_price=6.9326&distribution_in_kind-shares=1.246&distribution_in_kind-per_held=1"
    "&distribution_in_kind-price=3.0970": "100 → 155 155.6626",
    "asx-2011&rights_issue-new_shares=1&rights_issue-per_held=4&rights_issue-subscription_price=8": (
        "Give the share's VWAP on the ex date"
    ),
    "asx-2011&split-shares_before=1&split-shares_after=2": "not known: A split or bonus issue enlarges the lot",
    "nse-2018&tick=0.5&bonus_issue-new_shares=1&bonus_issue-per_held=2": "10.00 → 6.50 100 → 150",
    "nse-2018&announcement_price=100&ordinary_dividend-amount=1.99": "below the venue's threshold",
    "nse-2018&price=12&share_exchange-happens=on": "Call 10.00 100 2.0000 1 Put 10.00 100 0.0000",
}


def test_the_calculator_works_each_venues_events_by_its_own_method(visit):
    for query, words in EVENTS.items():
        text = page_text(visit("/calculator/", **dict(parse_qsl(f"rulebook={query}&currency=USD&{SERIES}"))))
        assert words in text.replace("\xa0", " "), query
        assert "Ratio 1" not in text


@pytest.mark.parametrize(
    ("rulebook", "shown", "hidden"),
    [
        (
            None,
            {"price", "share_exchange-bidder_price"},
            {"tick", "ex_price", "spin_off-shares", "special_dividend-method"},
        ),
        ("occ-2010", {"spin_off-cash_in_lieu_price", "cash_offer-price"}, {"price", "rights_issue-per_held"}),
        ("asx-2011", {"price", "ex_price"}, {"tick", "share_exchange-cash", "consolidation-cash_in_lieu_price"}),
        ("nse-2018", {"tick", "announcement_price"}, {"ex_price", "share_exchange-shares_after"}),
    ],
)
def test_the_form_opens_with_only_the_fields_that_its_rulebook_reads(rulebook, shown, hidden):
    form = OwnEventForm(rulebook and {"rulebook": rulebook}, Company.objects.none())
    assert (shown | hidden) & form.fields.keys() == shown
    assert (form.is_bound, form["rulebook"].value()) == (False, rulebook or "euronext-2023")


def test_a_notice_under_asxs_rules_is_tried_with_its_own_factor(desk):
    asx = Venue(desk, "asx").announce(special("2.50"))
    text = page(desk, asx.user, f"/notices/{asx.first.pk}/try/?price=50")
    assert "Strike factor 0.950000" in text
    assert "50.00 → 47.50 100 → 105 105.2632" in text
