"""Two tabs on one record: the later save must not undo the earlier one unseen."""

import pytest
import time_machine
from django.contrib import admin
from django.urls import reverse

from contracts.admin.base import RecordAdmin
from contracts.admin.form_guard import FIELD
from contracts.queries.change_descriptions import described
from contracts.queries.changes import by_people
from tests.notices.api.conftest import Caller
from tests.support.tabs import Tab


@pytest.fixture(autouse=True)
def at_the_cum_close(desk, announced):
    desk.after_the_close(announced)
    with time_machine.travel(desk.now):
        yield


def test_a_new_date_does_not_put_back_the_old_dividend(desk, announced):
    browser, address = desk.browser(desk.analyst), f"/admin/events/event/{announced.event_id}/edit/"
    first, second = Tab(browser, address), Tab(browser, address)
    amount = next(name for name, values in first.fields.items() if values == ["0.14"])
    assert first.save(**{amount: "0.15"})

    assert not second.save(ex_date="2015-05-27")

    assert "amount 0.14” and is now" in second.text
    assert "amount 0.15" in second.text
    assert second.fields["ex_date"] == ["2015-05-27"]
    announced.event.refresh_from_db()
    assert (str(announced.event.ex_date), announced.event.terms[1]["amount"]) == ("2015-05-22", "0.15")
    assert second.save(**{amount: "0.15"})


FORMS = [
    ("events/marketevent/{own.pk}/change/", "remarks", "One remark.", "Another remark."),
    ("events/marketevent/{own.pk}/prices/", "price", "7.25", "7.26"),
    ("contracts/company/{own.event.company_id}/change/", "name", "Natixis One", "Natixis Two"),
    ("contracts/market/{own.market_id}/change/", "disclaimer", "One wording.", "Another wording."),
    ("contracts/series/{series.pk}/split/", "whole_shares", "99", "98"),
]


@pytest.mark.parametrize(("path", "field", "earlier", "later"), FORMS)
def test_a_stale_form_is_refused_once_and_keeps_what_was_typed(desk, announced, path, field, earlier, later):
    browser = desk.browser(desk.user("everything", is_superuser=True, is_staff=True))
    address = "/admin/" + path.format(own=announced, series=desk.series["KN1-1"])
    first, second = Tab(browser, address), Tab(browser, address)
    assert first.save(**{field: earlier}), first.text
    assert not second.save(**{field: later})
    assert "this was changed after you opened it" in second.text
    assert earlier in second.text
    assert second.fields[field] == [later]
    assert second.save(), second.text


@pytest.mark.parametrize("page", ["/admin/", "/admin/events/event/{own.event_id}/change/"])
def test_the_box_for_a_missing_cum_price_does_not_replace_one_entered_meanwhile(desk, announced, page):
    desk.advance(announced)
    tab = Tab(desk.browser(desk.analyst), page.format(own=announced))
    tab.address = f"/admin/events/marketevent/{announced.pk}/prices/"
    desk.cum_price(announced, "7.25")

    assert not tab.save(price="7.26")

    assert tab.text.count("Nothing is saved") == 1
    assert "7.25" in tab.text
    assert tab.fields["price"] == ["7.26"]
    assert tab.save(), tab.text


def test_the_box_for_a_missing_cum_price_warns_the_only_approver(desk, announced):
    desk.advance(announced)
    both = desk.user("both", "Analyst", "Approver")
    assert "You are the only one who can approve" not in desk.home(both)
    desk.save(desk.approver, by=desk.administrator, is_active=False)
    assert "You are the only one who can approve" in desk.home(both)


def test_a_change_names_its_company_and_market_and_gives_a_future_no_exercise_style(desk, announced):
    future = desk.contract(announced.listing(), "KN9", "dividend_future")
    [change] = described(list(by_people([future.subject])))
    values = {value.what: value.new for value in change.values}
    assert (values["Company"], values["Market"]) == ("Natixis SA", "Paris (Euronext rules)")
    assert values["Kind"] == "dividend future"
    assert not {"Exercise", "Strike decimals"} & set(values)


def test_a_form_without_its_version_saves_as_before(desk, announced):
    browser, address = desk.browser(desk.analyst), f"/admin/events/marketevent/{announced.pk}/change/"
    first, second = Tab(browser, address), Tab(browser, address)
    del second.fields[FIELD]
    assert first.save(remarks="One remark.")
    assert second.save(remarks="Another remark.")


def test_every_record_that_has_a_form_carries_its_version(desk, announced):
    desk.member_user("A")
    desk.cum_price(announced, "7.25")
    browser = desk.browser(desk.user("everything", is_superuser=True, is_staff=True))
    records = [model.objects.first() for model, own in admin.site._registry.items() if isinstance(own, RecordAdmin)]
    records = [record for record in records if record]
    assert len(records) >= 6
    for record in records:
        name = f"admin:{record._meta.app_label}_{record._meta.model_name}_change"
        assert FIELD in Tab(browser, reverse(name, args=[record.pk])).fields, name


@pytest.mark.parametrize(("below", "change"), [("", {"ex_date": "2015-05-27"}), ("markets/PAR/", {"remarks": "New."})])
def test_a_patch_with_a_stale_etag_gets_412(desk, announced, below, change):
    api, path = Caller(desk, desk.analyst, can_write=True), f"desk/events/{announced.event_id}/"
    read = api.send("get", path)["ETag"]
    assert api.send("get", path, HTTP_IF_NONE_MATCH=read).status_code == 304
    desk.advance(announced)  # background work makes no call stale
    changed = api.send("patch", path, {"source": "press release of 19 February 2015"}, HTTP_IF_MATCH=read)
    assert changed.status_code == 200

    stale = api.send("patch", path + below, change, HTTP_IF_MATCH=read)
    assert stale.status_code == 412
    assert "press release of 19 February 2015" in str(api.get(path))
    assert api.send("patch", path + below, change, HTTP_IF_MATCH='"anything"').status_code == 412
    assert api.send("patch", path + below, change, HTTP_IF_MATCH=changed["ETag"]).status_code == 200
    assert api.send("patch", path + below, change).status_code == 200
