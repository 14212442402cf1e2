"""Long files, whose rows are taken a ladder at a time. A slip must be met there as it is in a row that stands alone."""

from datetime import date
from decimal import Decimal

import pytest

from contracts.models import Settlement
from contracts.services.prices import Quote, record_settlements
from events.imports import settlements
from events.services.imports import GivenFile, preview_import
from tests.benchmarks.chains import chain
from tests.benchmarks.listed_chains import list_chain

DAY = date(2025, 6, 2)
HEADER = ["Contract", "Expiry", "C/P", "Strike", "Lot", "Version", "Settlement price", "Open interest"]
ROWS = chain(360, DAY)[:72]  # four expiries
PLACE = 45  # in the middle of the third
SLIPS = {
    "negative price": ({"Settlement price": "-1.50"}, "zero or more"),
    "too many decimals": ({"Settlement price": "1.1234567"}, "at most 6 decimals"),
    "price too large": ({"Settlement price": "1234567890.5"}, "at most 6 decimals"),
    "price in dollars": ({"Settlement price": "$1.50"}, "must be in EUR"),
    "strike in pounds": ({"Strike": f"£{ROWS[PLACE].strike}"}, "must be in EUR"),
    "open interest too large": ({"Open interest": "2000000001"}, "between 0 and"),
    "unknown strike": ({"Strike": "77.77"}, "There is no"),
    "other lot": ({"Lot": "500"}, "with this lot"),
    "other version": ({"Version": "7"}, "with this lot"),
    "no type": ({"C/P": ""}, "needs C or P"),
    "no strike": ({"Strike": ""}, "needs C or P"),
    "its neighbour again": (dict(zip(HEADER[1:6], ROWS[PLACE - 1], strict=False)), "An earlier row gives"),
}


@pytest.fixture
def listed(desk):
    return list_chain(desk.at("2025-06-02 20:00"), 1, ROWS)


def written(changes=None, rows=ROWS):
    table = [dict(zip(HEADER, ("O001", *row), strict=True)) for row in rows]
    table[PLACE] |= changes or {}
    return "\n".join(",".join(map(str, row)) for row in [HEADER, *(row.values() for row in table)])


def previewed(desk, content):
    return preview_import(file=GivenFile("settlements", "prices.csv", content.encode(), day=DAY), **desk.acting())


def test_each_price_of_a_ladder_goes_to_its_own_series(listed, load, monkeypatch):
    one_by_one, row = [], settlements._Check.row
    monkeypatch.setattr(settlements._Check, "row", lambda *given: (one_by_one.append(given), row(*given)))
    assert load("settlements", written(), "2025-06-02") == (72, 0, 0)
    stored = Settlement.objects.values_list("series_id", "price", "open_interest")
    assert set(stored) == {(key, row.price, row.open_interest) for key, row in zip(listed[1], ROWS, strict=True)}
    assert len(one_by_one) == 18  # the first ladder, which gives the preview its examples
    assert load("settlements", written(), "2025-06-02") == (0, 0, 72)


def test_a_slip_inside_a_ladder_is_refused_in_its_own_row(desk, listed):
    for slip, (changes, words) in SLIPS.items():
        problems = previewed(desk, written(changes)).table.problems
        assert [problem.row for problem in problems] == [PLACE + 2], slip
        assert words in problems[0].message, slip


def test_a_ladder_that_comes_again_with_other_prices_is_refused(desk, listed):
    again = [row._replace(price=row.price + 1) for row in ROWS[36:54]]
    problems = previewed(desk, written(rows=[*ROWS, *again])).table.problems
    assert [problem.row for problem in problems] == list(range(74, 92))


def test_a_wrong_price_inside_a_ladder_is_doubted_in_its_own_row(desk, listed):
    job = previewed(desk, written({"Settlement price": ROWS[PLACE].price + 60}))
    assert [doubt.row for doubt in job.doubts] == [PLACE + 2]


def test_a_ladder_leaves_a_stored_figure_that_it_does_not_know(desk, listed, load):
    contract, keys = listed
    record_settlements(contract=contract, day=DAY, quotes={keys[PLACE]: Quote(None, 17)}, **desk.acting())
    assert load("settlements", written({"Open interest": ""}), "2025-06-02") == (71, 1, 0)
    stored = Settlement.objects.get(series=keys[PLACE])
    assert (stored.price, stored.open_interest) == (ROWS[PLACE].price, 17)


def test_a_row_of_a_ladder_that_fits_two_series_is_refused(desk):
    twin = ROWS[PLACE]._replace(lot_size=Decimal(110), version=5)
    list_chain(desk.at("2025-06-02 20:00"), 1, [*ROWS, twin])
    lines = (line.split(",") for line in written().splitlines())
    problems = previewed(desk, "\n".join(",".join([*cells[:4], *cells[6:]]) for cells in lines)).table.problems
    assert [problem.row for problem in problems] == [PLACE + 2]
    assert "This fits 2 series" in problems[0].message
