from decimal import Decimal

import pytest

from events.calculation.engine import calculate
from events.calculation.errors import InvalidInput
from events.calculation.request_format import read_request
from events.calculation.result_format import write_result
from tests.support.cases import case_names, load_case

# Their sources print no settlement price for some series whose equalisation or reference price needs one.
PRINTED_WITHOUT_PRICES = {
    *("eurex-bechtle-2021", "eurex-inditex-2025", "eurex-kpn-2017", "eurex-rio-tinto-2022-mar", "eurex-rtl-2026"),
    *("euronext-arcelormittal-2017", "euronext-ing-2009", "euronext-prosus-2023", "ice-example-bonus"),
}


# Those in venues/ have further keys, and test_venue_cases.py.
BY_RATIO = sorted({*case_names()} - {*case_names("venues")})


@pytest.mark.parametrize("name", [name for name in BY_RATIO if "refused" not in load_case(name)["expected"]])
def test_a_case_gives_its_expected_figures(name):
    case = load_case(name)
    expected, result = case["expected"], write_result(calculate(read_request(case["request"])))
    series = {row["id"]: row for contract in result["contracts"] for row in contract["series"]}

    wanted = {(key, field): value for key, row in expected["series"].items() for field, value in row.items()}
    assert {place: Decimal(series[place[0]][place[1]]) for place in wanted} == {
        p: Decimal(v) for p, v in wanted.items()
    }
    assert Decimal(result["ratio"]) == Decimal(expected.get("ratio") or case["request"]["terms"][0]["ratio"])
    warnings = {"missing_price"} if name in PRINTED_WITHOUT_PRICES else set(expected.get("warnings", []))
    assert {warning["code"] for warning in result["warnings"]} == warnings
    assert [contract["code"] for contract in result["contracts"] if not contract["adjusted"]] == expected.get(
        "not_adjusted", []
    )
    assert list(series) == [row["id"] for contract in case["request"]["contracts"] for row in contract["series"]]


@pytest.mark.parametrize("name", [name for name in case_names() if "refused" in load_case(name)["expected"]])
def test_a_refused_case_names_its_field(name):
    case = load_case(name)
    with pytest.raises(InvalidInput) as refusal:
        calculate(read_request(case["request"]))
    assert refusal.value.field == case["expected"]["refused"]
