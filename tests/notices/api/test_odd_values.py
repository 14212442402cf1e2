"""Generated requests seldom get past the first check, so here a good request has one odd value at a time."""

import json

import pytest

from tests.support.cases import load_case
from tests.support.desk import special

ODD = ["", "\ud800", "\x00", "x" * 300, "0001-01-01", "9999-12-31", "1e999", "-1", "0", 10**30, None, True, [], {}]
SERIES = {"contract": "KN1", "expiry": "2015-12-18", "type": "C", "strike": "9.5"}
RATE = {"base": "EUR", "quote": "USD", "rate": "1.1", "date": "2015-04-14", "source": "ECB"}
EVENT = {"announced_on": "2015-04-15", "ex_date": "2015-06-10", "terms": [special("0.1", currency="USD")], "fx": RATE}
FUTURE = {"code": "X", "kind": "future", "series": [{"id": "a", "lot_size": "100", "expiry": "2015-12-18"}]}
BODIES = {
    "post calculate/": {**load_case("natixis-paris")["request"], "contracts": [FUTURE]},
    "post desk/events/": {"isin": "FR0000120685", **EVENT},
    "patch desk/events/{event}/": {"ex_date": "2015-05-26", "prices_day": None, "new_name": "", "new_isin": ""},
    "patch desk/events/{event}/markets/PAR/": {"successors": [{"contract": "KN6", "code": "KZ8", "first_day": None}]},
    "post desk/imports/series/": {"date": "2015-04-15", "market": "PAR", "rows": [{**SERIES, "lot_size": "100"}]},
    "post desk/imports/closes/": {"date": "2015-04-14", "rows": [{"isin": "FR0000120685", "close": "7.2"}]},
}


def variations(value):
    yield from ODD
    if isinstance(value, dict):
        yield {**value, "\ud800": 1}
        yield from ({**value, key: odd} for key, inner in value.items() for odd in variations(inner))
    elif isinstance(value, list):
        yield from ([odd] for odd in variations(value[0]))


@pytest.mark.parametrize("call", BODIES)
def test_no_value_gives_a_server_error(entered, analyst, call, settings):
    settings.API_RATE = "100000/minute"
    method, path = call.format(event=entered.event_id).split()
    analyst.ok(analyst.send(method, path, BODIES[call]))
    analyst.client.raise_request_exception = False
    answers = {
        body: analyst.send(method, path, body, content_type="application/json")
        for body in map(json.dumps, variations(BODIES[call]))
    }
    assert {body: repr(answer.exc_info[1]) for body, answer in answers.items() if answer.status_code >= 500} == {}
