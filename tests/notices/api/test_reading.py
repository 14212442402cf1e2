import hashlib
from decimal import Decimal

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from notices.api.calculation_schema import REQUEST, RESULT
from tests.support.cases import case_names, load_case
from tests.support.desk import special
from tests.support.race import at_once


def test_a_series_has_the_terms_of_the_day_asked_for(desk, published, member):
    path = f"series/{desk.series['KN1-1'].pk}/"
    before, after = member.get(path, as_of="2015-05-21"), member.get(path, as_of="2015-05-22")
    assert [(day["strike"], day["lot_size"]) for day in (before, after)] == [("6.40", "100"), ("6.27", "102")]
    assert after in member.get("series/", adjusted_on="2015-05-22", contract="kn1")["results"]
    assert member.get("series/", adjusted_on="2015-05-21")["results"] == []


def test_reference_data(published, member):
    assert {market["code"] for market in member.get("markets/")["results"]} == {"PAR", "AMS", "FRA"}
    (company,) = member.get("companies/", q="natixis")["results"]
    assert member.get(f"companies/{company['id']}/")["isin"] == "FR0000120685"
    (contract,) = member.get("contracts/", company=company["id"], code="KN1")["results"]
    assert member.get(f"contracts/{contract['id']}/")["standard_lot"] == "100"


def test_from_a_notice_to_its_lines(published, member):
    (notice,) = member.get("notices/", kind="final", market="PAR", q="KN1", action="special_dividend")["results"]
    adjustment = member.get(f"adjustments/{notice['adjustment']}/")
    assert (adjustment["ratio"], adjustment["in_force"]) == ("0.98014", True)  # 6.91 / 7.05
    assert ("6.40", "6.27") in [
        (line["old_strike"], line["strike"]) for line in member.get(adjustment["lines"])["results"]
    ]
    (on_market,) = member.get(f"events/{notice['event']}/")["markets"]
    assert (on_market["status"], on_market["cum_day"]) == ("adjusted", "2015-05-21")


def test_members_see_nothing_before_it_is_published(desk, final, member):
    desk.publish(desk.notice(final.market_event, "first"))
    assert [notice["kind"] for notice in member.get("notices/")["results"]] == ["first"]
    assert member.get("adjustments/")["results"] == []
    for path in (f"notices/{final.pk}/", f"notices/{final.pk}/pdf/", f"adjustments/{final.current.adjustment_id}/"):
        assert member.refused("get", path) == (404, None, "not_found")


@pytest.mark.parametrize("form", ["pdf", "csv"])
def test_a_document_has_its_checksum_as_etag(published, member, form):
    response = member.send("get", f"notices/{published.pk}/{form}/")
    assert response["ETag"] == f'"{hashlib.sha256(response.getvalue()).hexdigest()}"'
    again = member.send("get", f"notices/{published.pk}/{form}/", headers={"If-None-Match": response["ETag"]})
    assert again.status_code == 304


def test_each_firm_reads_its_own_statement(published, firms, hold, caller):
    hold("2015-05-21", KN1_1=5)
    for user, sizes in zip(firms, [(5, 0), (0, 5)], strict=True):
        firm = caller(user)
        (link,) = firm.get("statements/")["results"]
        statement = firm.get(link["url"])
        assert (statement["estimate"], statement["still_to_settle"], statement["superseded_by"]) == (False, None, None)
        (row,) = statement["positions"]
        assert (row["long"], row["short"], row["strike"]) == (*sizes, "6.27")


def test_pages_give_each_record_once(desk, published, member):
    page, found = member.get("series/", limit=7), []
    while page:
        found += [notice["id"] for notice in page["results"]]
        page = page["next"] and member.ok(member.send("get", page["next"]))
    assert found == sorted(series.pk for series in desk.series.values())


def test_query_counts_do_not_grow_with_the_page(desk, published, firms, hold, member, analyst):
    hold("2015-05-21", KN1_1=5)
    listing = desk.listing(name="Orange SA", isin="FR0000133308")
    desk.contract(listing, "FT1", series=[{"id": "F", "expiry": "2015-12-18", "strike": "9", "settlement_price": "1"}])
    second = desk.enter(listing, "2015-06-10", special("1"))
    desk.publish(desk.announce(second))
    hold("2015-06-09", F=1)
    desk.issue(desk.run_evening(second, "10"))
    member.get("markets/")  # a process's first request also checks the schema
    lists = "markets companies contracts series events notices changes adjustments statements"
    paths = [(member, name) for name in [*lists.split(), f"adjustments/{published.current.adjustment_id}/lines"]]
    for who, path in [*paths, *((analyst, f"desk/{name}") for name in ("events", "notices", "instructions"))]:
        counts = []
        for limit in (1, 1000):
            with CaptureQueriesContext(connection) as queries:
                found = who.get(f"{path}/", limit=limit)["results"]
            counts.append(len(queries))
        assert len(found) > 1, path
        assert counts[0] == counts[1], path


def two_approved(desk):
    natixis = desk.enter_case("natixis-paris")
    listing = desk.listing(name="Orange SA", isin="FR0000133308")
    desk.contract(listing, "FT1", series=[{"id": "F", "expiry": "2015-12-18", "strike": "9"}])
    return [desk.announce(market_event) for market_event in (natixis, desk.enter(listing, "2015-06-10", special("1")))]


def test_the_feed_keeps_a_notice_that_is_overtaken(desk, member):
    early, late = two_approved(desk)
    desk.publish(late)
    first = member.get("changes/")
    desk.publish(early)
    second = member.get("changes/", cursor=first["cursor"])
    assert [[notice["id"] for notice in page["results"]] for page in (first, second)] == [[late.pk], [early.pk]]
    assert member.get("changes/", cursor=second["cursor"]) == {**second, "results": []}


def test_the_feed_is_whole_when_publications_race(committing, desk, member):
    notices = two_approved(desk)
    *_, first = at_once(
        *(lambda notice=notice: desk.publish(notice) for notice in notices), lambda: member.get("changes/")
    )
    found = first["results"] + member.get("changes/", cursor=first["cursor"])["results"]
    assert sorted(row["id"] for row in found) == [notice.pk for notice in notices]


def test_calculate_gives_the_published_ratios(member):
    cases = [case for name in case_names() if "ratio" in (case := load_case(name)).get("expected", {})]
    results = member.ok(member.send("post", "calculate/", [case["request"] for case in cases]))
    assert len(cases) > 5
    assert [Decimal(notice["ratio"]) for notice in results] == [Decimal(case["expected"]["ratio"]) for case in cases]


def test_calculate_reads_and_answers_as_its_schema_says_under_every_rulebook(member):
    requests = [load_case(name)["request"] for name in case_names("venues")]
    requests[-1] |= {"terms": [*requests[-1]["terms"], {"kind": "ordinary_dividend", "amount": "1"}]}
    results = member.ok(member.send("post", "calculate/", requests))
    assert results[-1]["assumed"][0]["setting"] == "ordinary_dividend_ignored"
    assert [*undescribed(requests, {"items": REQUEST}), *undescribed(results, {"items": RESULT})] == []


def undescribed(value, schema):
    """The keys and choices that the schema lacks."""
    if "oneOf" in schema:
        schema = next(one for one in schema["oneOf"] if one["title"] == value["kind"])
    if isinstance(value, dict):
        for key, item in value.items():
            yield from undescribed(item, schema["properties"][key]) if key in schema["properties"] else [key]
    elif isinstance(value, list):
        for item in value:
            yield from undescribed(item, schema["items"])
    elif value not in schema.get("enum", [value]):
        yield value


def test_calculate_takes_100_000_series_and_no_more(member):
    series = [{"id": str(number), "lot_size": "100"} for number in range(100_001)]
    request = {"rulebook": load_case("natixis-paris")["request"]["rulebook"], "currency": "EUR", "cum_price": "10"}
    request |= {"terms": [special("2")], "contracts": [{"code": "X", "kind": "future", "series": series}]}
    assert member.refused("post", "calculate/", request) == (400, "contracts", "invalid")
    series.pop()
    lines = member.post("calculate/", **request)["contracts"][0]["series"]
    assert (len(lines), lines[-1]["lot_size"]) == (100_000, "125")
