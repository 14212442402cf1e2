import re
from html import unescape

import pytest
from django.contrib import admin
from django.urls import reverse

from contracts.models import AuditEntry, Company, Contract, Series, SeriesTerms
from tests.support.desk import day
from tests.support.reading import page_text


@pytest.fixture
def analyst(desk):
    return desk.browser(desk.analyst)


@pytest.fixture
def contracts(desk):
    listing = desk.listing()
    return desk.contract(listing, "KN1"), desk.contract(listing, "KN6", "future", standard_lot=1000)


def address(contract):
    return reverse("admin:contracts_company_page", args=[contract.company_id])


def ticked(contracts, **typed):
    return {**{f"list_{contract.pk}": "on" for contract in contracts}, **typed}


def test_all_contracts_get_their_series_in_one_go(analyst, contracts):
    data = ticked(contracts, expiries="2015-06-19", strikes="6,40", **{f"expiries_{contracts[1].pk}": "2015-12-18"})
    assert "Write 6.40 for one" in page_text(analyst.post(address(contracts[0]), data))
    for _ in range(2):
        response = analyst.post(address(contracts[0]), {**data, "strikes": "6.40"}, follow=True)
    assert "3 were listed already" in page_text(response)
    assert [(str(terms), terms.lot_size) for terms in SeriesTerms.objects.in_chain_order()] == [
        ("KN1 2015-06-19 C 6.40", 100),
        ("KN1 2015-06-19 P 6.40", 100),
        ("KN6 2015-12-18", 1000),
    ]
    assert AuditEntry.objects.filter(action="listed").count() == 2


def test_nothing_is_listed_if_one_contract_is_refused(analyst, contracts):
    Contract.objects.filter(code="KN6").update(no_new_expiries_from=day("2015-01-02"))
    data = ticked(contracts, expiries="2015-06-19", strikes="6", listed_on="2015-01-05")
    assert "KN6 gets no new expiries" in page_text(analyst.post(address(contracts[0]), data))
    assert not Series.objects.exists()


def test_the_form_says_what_is_missing_and_is_only_an_analysts(desk, analyst, contracts):
    url = address(contracts[0])
    assert "Tick the contracts" in page_text(analyst.post(url, {"expiries": "2015-06-19"}))
    assert "Give the strikes of KN1." in page_text(analyst.post(url, ticked(contracts, expiries="2015-06-19")))
    approver = desk.browser(desk.approver)
    assert "List the series" not in page_text(approver.get(url))
    assert approver.post(url, ticked(contracts, expiries="2015-06-19", strikes="6")).status_code == 403


def test_a_dividend_entered_from_the_page_leads_back_to_it(analyst, contracts):
    data = {"company": contracts[0].company_id, "ex_date": "2015-05-22", "amount": "0,20", "currency": "EUR"}
    response = analyst.post("/admin/contracts/dividend/add/?from=company", data, follow=True)
    assert response.request["PATH_INFO"] == address(contracts[0])
    assert "EUR 0.20" in page_text(response)


def test_every_link_of_the_page_opens(analyst, published):
    html = analyst.get(address(Contract.objects.get(code="KN1"))).content.decode()
    links = {unescape(link) for link in re.findall(r'href="(/admin/[^"]+)"', html)}
    assert any("settlement" in link for link in links)
    assert [link for link in links if analyst.get(link).status_code != 200] == []


def company_form(markets, *contracts):
    data = {"name": "Natixis SA", "isin": "FR0000120685"}
    source = {"exchange": "XPAR", "price_name": "official_close", "currency": "EUR"}
    rows = {
        "listings": [{"market": market.pk, **source} for market in markets],
        "contracts": [{"standard_lot": "100", "price_decimals": 4, **contract} for contract in contracts],
    }
    for prefix, forms in rows.items():
        data |= {f"{prefix}-TOTAL_FORMS": len(forms), f"{prefix}-INITIAL_FORMS": 0}
        data |= {f"{prefix}-{place}-{key}": value for place, form in enumerate(forms) for key, value in form.items()}
    return data


def test_a_future_needs_no_exercise_style_and_a_dividend_future_settles_in_cash(desk, analyst):
    future = {"code": "KN6", "kind": "future", "settlement": "delivery", "strike_decimals": ""}
    dividends = {"code": "KN8", "kind": "dividend_future", "exercise": "american", "settlement": "delivery"}
    add, paris = "/admin/contracts/company/add/", desk.markets["PAR"]
    assert "Choose the market" in page_text(analyst.post(add, company_form([paris, desk.markets["FRA"]], future)))
    assert "is required" in page_text(analyst.post(add, company_form([paris], {**future, "kind": "option"})))
    text = page_text(analyst.post(add, company_form([paris], future, dividends), follow=True))
    assert list(Contract.objects.values_list("code", "market", "settlement")) == [
        ("KN6", paris.pk, "delivery"),
        ("KN8", paris.pk, "cash"),
    ]
    assert "Settled in cash" in text
    assert "American" not in text


def test_a_stored_dividend_future_is_not_changed_by_saving_it(desk, analyst):
    stored = desk.contract(desk.listing(), "KN8", "dividend_future", settlement="delivery", exercise="european")
    data = {"company": Company.objects.get().pk, "market": stored.market_id, "code": "KN8", "kind": stored.kind}
    data |= {"standard_lot": "100", "price_decimals": 4}
    assert analyst.post(f"/admin/contracts/contract/{stored.pk}/change/", data).status_code == 302
    assert [entry.action for entry in AuditEntry.objects.filter(subject=stored.subject)] == ["added"]


@pytest.mark.parametrize("role", ["administrator", "approver"])
def test_no_list_or_form_shows_the_stock_admin_or_a_bare_rulebook_name(desk, published, role):
    browser, found = desk.browser(getattr(desk, role)), []
    for model in admin.site._registry:
        base, first = f"/admin/{model._meta.app_label}/{model._meta.model_name}/", model.objects.first()
        for url in (base, f"{base}add/", *([f"{base}{first.pk}/change/"] if first else [])):
            html = browser.get(url).content.decode()
            stock = r'-{9}|Delete\?|type="submit" value|/change/[^"]*">\d+</a>|>[^<>"]*\b(?:eurex|euronext)-20\d\d'
            found += [(url, words) for words in re.findall(stock, html)]
    assert found == []


def test_only_a_page_with_a_form_may_be_kept_by_the_browser(desk, analyst):
    browser = desk.browser(desk.administrator)
    for page in ("events/event/add/", "contracts/company/add/"):
        assert analyst.get(f"/admin/{page}")["Cache-Control"] == "private, no-cache"
    for page in ("", "contracts/series/", f"contracts/user/{desk.analyst.pk}/password/"):
        assert "no-store" in browser.get(f"/admin/{page}")["Cache-Control"]


def test_the_password_page_sets_a_password_and_takes_it_away(desk):
    browser, url = desk.browser(desk.administrator), f"/admin/contracts/user/{desk.analyst.pk}/password/"
    assert "Take the password away" in page_text(browser.get(url))
    for typed, is_usable in (
        (dict.fromkeys(("password1", "password2"), "tulip-lantern-47"), True),
        ({"usable_password": "false"}, False),
    ):
        assert browser.post(url, {"unset-password": "", **typed}).status_code == 302
        desk.analyst.refresh_from_db()
        assert desk.analyst.check_password("tulip-lantern-47") is is_usable
