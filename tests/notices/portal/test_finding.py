import pytest

from notices.portal import long_lists
from notices.services.changes import correct_adjustment
from tests.support.desk import special, split
from tests.support.reading import page_text


def test_the_home_page_puts_the_firms_own_events_first(desk, hold, visit):
    for case in ("hochtief-amsterdam", "natixis-paris"):
        desk.publish(desk.announce(desk.enter_case(case)))
    hold("2015-04-14", KN1_1=5, KN6_1=2)
    soon = page_text(visit("/")).partition("Going ex soon")[2].partition("Just published")[0]
    assert soon.index("Natixis SA") < soon.index("Positions: 2") < soon.index("Hochtief AG")


@pytest.mark.parametrize(
    ("query", "found"),
    [
        ({"q": "SOCIETE generale"}, ["Société"]),
        ({"q": "nätixis"}, ["Natixis"]),
        ({"q": "fr0000130809"}, ["Société"]),
        ({"q": "gl1"}, ["Société"]),
        ({"market": "AMS"}, ["Société"]),
        ({"kind": "final"}, ["Natixis"]),
        ({"action": "split"}, ["Société"]),
        ({"ex_from": "2015-06-01"}, ["Société"]),
        ({"issued_to": "2015-04-30", "ex_to": "2015-05-22"}, ["Natixis"]),
        ({"q": "%"}, []),
        ({"issued_from": "nonsense"}, []),
    ],
)
def test_notices_are_found_by_words_and_filters_in_the_url(desk, published, visit, query, found):
    listing = desk.listing("AMS", "Société Générale", "FR0000130809")
    desk.contract(listing, "GL1")
    desk.publish(desk.announce(desk.enter(listing, "2015-07-01", split(1, 2))))
    assert sorted({notice.company_name.split()[0] for notice in visit("/notices/", **query).context["page"]}) == found


@pytest.mark.parametrize("query", ["KN1 6.40", "6,4 kn1"])
def test_an_old_code_and_strike_find_the_series_as_it_is_now(published, visit, query):
    assert "KN1 19 Jun 2015 Call 6.40 6.27 102 0" in page_text(visit("/notices/", q=query))


def test_an_events_timeline_marks_what_is_superseded_and_shows_nothing_unpublished(desk, announced, published, visit):
    desk.cum_price(announced, "5.20")
    correction = desk.issue(correct_adjustment(market_event=announced, reason="Mistyped.", **desk.acting()))
    desk.change(announced, terms=[special("0.77")])
    text = page_text(visit(f"/events/{announced.event_id}/"))
    assert f"Final notice {published.number} Superseded by {correction.number}" in text
    assert "0.77" not in text
    assert f"Superseded by Correction {correction.number}" in page_text(visit(f"/notices/{published.pk}/"))


def test_an_event_without_a_published_notice_has_no_page(announced, visit):
    assert visit(f"/events/{announced.event_id}/").status_code == 404


def test_a_contract_shows_its_series_on_any_day_and_a_series_its_history(desk, published, visit):
    series = desk.series["KN1-1"]
    assert "19 Jun 2015 Call 6.40 0 100" in page_text(visit(f"/contracts/{series.contract_id}/", on="2015-05-21"))
    assert "19 Jun 2015 Call 6.27 0 102" in page_text(visit(f"/contracts/{series.contract_id}/", on="2015-05-22"))
    assert f"As listed 6.40 100 0 22 May 2015 6.27 102 0 {published.number}" in page_text(
        visit(f"/series/{series.pk}/")
    )


def test_the_non_standard_lots_are_those_alive_today(desk, published, visit):
    assert "Every series alive today has" in page_text(visit("/lots/"))
    desk.at("2016-01-04 10:00")
    rows = visit("/lots/").context["rows"]
    assert [(row["contract"].code, row["lot_size"], row["count"]) for row in rows] == [
        ("KN2", 102, 1),
        ("KN8", 10203, 1),
    ]


def test_a_long_list_is_read_as_far_as_its_page_and_loses_no_row(desk, entered, hold, visit, monkeypatch):
    hold("2015-04-14", KN1_1=5, KN1_2=4, KN2_1=3, KN6_1=2)
    monkeypatch.setattr(long_lists, "FIRST_CONTRACTS", 1)
    monkeypatch.setattr(long_lists, "ROWS_ON_A_PAGE", 1)
    pages = [visit("/positions/", page=number) for number in (1, 2, 3, 4, 99)]
    assert [row.long for page in pages for row in page.context["rows"]] == [5, 4, 3, 2, 2]
    assert "1–1 of at least 2 Next" in page_text(pages[0])
    assert "Previous 4–4 of 4" in page_text(pages[3])


def test_the_non_standard_lots_run_on_from_page_to_page(desk, published, visit, monkeypatch):
    monkeypatch.setattr(long_lists, "FIRST_CONTRACTS", 1)
    monkeypatch.setattr(long_lists, "ROWS_ON_A_PAGE", 1)
    desk.at("2016-01-04 10:00")
    pages = [visit("/lots/", page=number) for number in (1, 2, "x")]
    assert [[row["contract"].code for row in page.context["rows"]] for page in pages] == [["KN2"], ["KN8"], ["KN2"]]
