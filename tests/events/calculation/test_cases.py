from decimal import Decimal

import pytest

from events.calculation.engine import calculate
from events.calculation.errors import InvalidInput
from events.calculation.request import read_request
from events.calculation.result_format import write_result
from tests.support.cases import case_names, load_case


@pytest.mark.parametrize("name", [name for name in case_names() if "refused" not in load_case(name)["expected"]])
def test_a_case_gives_its_expected_figures(name):
    case = load_case(name)
    expected, result = case["expected"], write_result(calculate(read_request(case["request"])))
    series = {one["id"]: one for contract in result["contracts"] for one in contract["series"]}

    wanted = {(key, field): value for key, row in expected["series"].items() for field, value in row.items()}
    assert {place: Decimal(series[place[0]][place[1]]) for place in wanted} == {
        p: Decimal(v) for p, v in wanted.items()
    }
    assert Decimal(result["ratio"]) == Decimal(expected.get("ratio") or case["request"]["terms"][0]["ratio"])
    assert set(expected.get("warnings", [])) <= {warning["code"] for warning in result["warnings"]}
    assert [one["code"] for one in result["contracts"] if not one["adjusted"]] == expected.get("not_adjusted", [])
    assert list(series) == [one["id"] for contract in case["request"]["contracts"] for one in contract["series"]]


@pytest.mark.parametrize("name", [name for name in case_names() if "refused" in load_case(name)["expected"]])
def test_a_refused_case_names_its_field(name):
    case = load_case(name)
    with pytest.raises(InvalidInput) as refusal:
        calculate(read_request(case["request"]))
    assert refusal.value.field == case["expected"]["refused"]


def test_the_published_cases_hold_as_many_figures_as_the_manual_says():
    expected = [load_case(name)["expected"] for name in case_names("published")]
    figures = sum(
        ("ratio" in one) + sum(len(row.keys() - {"version"}) for row in one["series"].values()) for one in expected
    )
    assert (len(expected), figures) == (37, 1033)
