import re
from html import unescape

import pytest
import time_machine
from django.contrib import admin
from django.urls import reverse

from contracts.models import AuditEntry, ClosingPrice, Company, Holiday, Settlement
from events.models import Event
from tests.support.cases import case_names, load_case
from tests.support.reading import page_text


def event_form(company, terms, **more):
    data = {"company": company.pk, "announced_on": "2015-02-19", "ex_date": "2015-05-22", **more}
    for place, part in enumerate(terms):
        prefix = f"parts-{place}-"
        data |= {prefix + (key if key == "kind" else f"{part['kind']}-{key}"): value for key, value in part.items()}
    return {"parts-TOTAL_FORMS": 4, "parts-INITIAL_FORMS": 0, **data}


@pytest.fixture
def analyst(desk):
    return desk.browser(desk.analyst)


@pytest.fixture
def company(desk):
    return desk.list_case("natixis-paris").company


def one_case_of_each_shape():
    shapes = {
        str(
            [sorted(part.items())[0][0] + part["kind"] + str(len(part)) for part in load_case(name)["request"]["terms"]]
        ): name
        for name in case_names("published")
    }
    return sorted(shapes.values())


@pytest.mark.parametrize("case", one_case_of_each_shape())
def test_every_published_kind_of_event_can_be_entered_and_announced(desk, analyst, company, case):
    terms = load_case(case)["request"]["terms"]
    analyst.post("/admin/events/event/add/", event_form(company, terms, reason="As published", prices_day="2015-02-18"))
    event = Event.objects.get()
    assert event.terms == terms
    first = desk.notice(event.markets.get(), "first")
    assert "The event" in page_text(analyst.get(f"/admin/notices/notice/{first.pk}/change/"))
    assert "Review the first notice" in page_text(
        analyst.post(f"/admin/notices/notice/{first.pk}/submit/", follow=True)
    )


@pytest.mark.parametrize(
    ("part", "more", "cause"),
    [
        ({"kind": "split", "shares_before": "10", "shares_after": "1"}, {}, "A split leaves more shares than before"),
        ({"kind": "special_dividend", "amount": "1,140"}, {}, "Write 1140 or 1.140"),
        ({"kind": "special_dividend", "amount": "-1"}, {}, "must not be negative"),
        ({"kind": "special_dividend"}, {}, "This is required"),
        ({"kind": ""}, {}, "at least one part"),
        ({"kind": "given_ratio", "ratio": "0.9"}, {}, "Say why the market sets the ratio"),
        ({"kind": "special_dividend", "amount": "1"}, {"fx_rate": "1.1"}, "needs its pair"),
        ({"kind": "special_dividend", "amount": "1"}, {"ex_date": "2015-05-01"}, "closed on Friday 1 May 2015"),
    ],
)
def test_a_wrong_event_is_refused_with_its_cause_and_nothing_typed_is_lost(analyst, company, part, more, cause):
    response = analyst.post("/admin/events/event/add/", event_form(company, [part], condition="a vote", **more))
    assert cause in page_text(response)
    assert b'value="a vote"' in response.content
    assert not Event.objects.exists()


def test_the_terms_are_read_back_in_plain_words(analyst, company):
    data = event_form(company, [{"kind": "split", "shares_before": "1", "shares_after": "2"}])
    assert (
        analyst.post("/admin/events/event/read-back/", data).json()["sentences"][1]
        == "100 shares become 200, a strike of 50.00 becomes 25.00."
    )


def test_a_company_whose_contract_is_refused_is_not_half_saved(desk, analyst):
    contract = {
        "code": "kn1",
        "market": desk.markets["PAR"].pk,
        "kind": "option",
        "standard_lot": "100",
        "strike_decimals": 2,
        "price_decimals": 4,
        "exercise": "american",
        "settlement": "delivery",
    }
    data = {
        "name": "Natixis SA",
        "isin": "fr 0000120685",
        **{f"contracts-0-{key}": value for key, value in contract.items()},
    }
    data |= {
        "listings-TOTAL_FORMS": 0,
        "listings-INITIAL_FORMS": 0,
        "contracts-TOTAL_FORMS": 1,
        "contracts-INITIAL_FORMS": 0,
    }
    response = analyst.post("/admin/contracts/company/add/", data)
    assert "no share price source" in page_text(response)
    assert b'value="kn1"' in response.content
    assert not Company.objects.exists()


def test_the_price_grid_saves_only_what_was_typed(desk, analyst, announced, final):
    key = desk.series["KN1-1"].pk
    data = {
        "series": key,
        f"price_{key}": "0.90",
        f"initial-price_{key}": "0.87",
        f"open_interest_{key}": "5",
        f"initial-open_interest_{key}": "5",
    }
    analyst.post(
        f"/admin/events/marketevent/{announced.pk}/prices/", {**data, "price": "7.26", "initial-price": "7.25"}
    )
    assert str(ClosingPrice.objects.get().price) == "7.26000000"
    stored = Settlement.objects.get(series=key)
    assert (float(stored.price), stored.open_interest) == (0.9, 1200)


def test_looking_at_a_draft_stores_nothing(desk, analyst, announced):
    final = desk.run_evening(announced, "0.30")
    desk.cum_price(announced, "7.25")
    entries = AuditEntry.objects.count()
    assert "0.98014" in page_text(analyst.get(f"/admin/notices/notice/{final.pk}/change/"))
    assert (AuditEntry.objects.count(), announced.adjustments.count()) == (entries, 0)


def test_the_desk_home_shows_the_next_step_whose_move_it_is_and_the_time_left(desk, analyst, announced):
    desk.at("2015-05-21 18:00").settle(announced)
    desk.advance(announced)
    with time_machine.travel(desk.now, tick=False):
        text = page_text(analyst.get("/admin/"))
    assert "Enter the missing prices Late The cum price is missing" in text
    assert "Analyst 15 h 00 min to the open" in text


@pytest.mark.parametrize("role", ["analyst", "approver", "administrator"])
def test_no_admin_page_breaks(desk, published, role):
    browser, seen = desk.browser(getattr(desk, role)), set()
    for model in admin.site._registry:
        name, record = f"admin:{model._meta.app_label}_{model._meta.model_name}", model._default_manager.last()
        urls = [reverse(f"{name}_changelist") + "?q=kn1", reverse(f"{name}_add")]
        for key in (record.pk if record else 1, "nonsense"):
            urls += [reverse(f"{name}_{page}", args=[key]) for page in ("change", "history", "delete")]
        seen |= {browser.get(url, follow=True).status_code for url in urls}
    assert {200} <= seen <= {200, 403, 404}


def test_the_desk_home_stops_asking_for_a_price_before_the_worker_has_seen_it(desk, announced):
    desk.after_the_close(announced)
    desk.advance(announced)
    assert "The cum price is missing" in desk.home()
    desk.cum_price(announced, "7.25")
    assert "The cum price is missing" not in desk.home()


def test_the_count_of_instructions_on_the_home_page_opens_just_those(desk, announced, published):
    with time_machine.travel(desk.now, tick=False):
        browser = desk.browser(desk.analyst)
        address, count = re.search(r'href="([^"]+)">(\d+) instructions', browser.get("/admin/").text).groups()
        assert browser.get(unescape(address)).context["cl"].result_count == int(count) > 1


def test_the_desk_home_shows_at_once_what_a_new_holiday_does(desk, announced):
    desk.at("2015-05-18 10:00").save(Holiday(exchange="XPAR", day=announced.ex_date, reason="A strike"))
    assert "Give a new ex date" in desk.home()
