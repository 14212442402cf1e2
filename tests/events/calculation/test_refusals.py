import pytest

from events.calculation.engine import calculate
from events.calculation.errors import InvalidInput
from events.calculation.request_format import read_request
from events.calculation.values import load_json
from tests.support.cases import load_case
from tests.support.desk import special, split

SERIES = ("contracts", 0, "series", 1)
FIGURES = {
    "cum_price": ("cum_price",),
    "terms[1].amount": ("terms", 1, "amount"),
    "contracts[0].standard_lot": ("contracts", 0, "standard_lot"),
    "contracts[0].series[1].strike": (*SERIES, "strike"),
    "contracts[0].series[1].lot_size": (*SERIES, "lot_size"),
    "contracts[0].series[1].settlement_price": (*SERIES, "settlement_price"),
    "contracts[0].series[1].open_interest": (*SERIES, "open_interest"),
}


def refused_field(path, value):
    source = holder = load_case("natixis-paris")["request"]
    for step in path[:-1]:
        holder = holder[step]
    holder[path[-1]] = value
    with pytest.raises(InvalidInput) as refusal:
        calculate(read_request(source))
    return refusal.value.field


@pytest.mark.parametrize("field", FIGURES)
@pytest.mark.parametrize(
    "value",
    [
        "NaN",
        "sNaN",
        "Infinity",
        "1e999999999",
        "1e-999999999",
        "0e999999",
        "9" * 5000,
        "-1",
        "1,5",
        "1_0",
        "٣",
        "",
        1.5,
        True,
        [],
    ],
    ids=lambda value: str(value)[:12],
)
def test_what_is_no_sensible_figure_is_refused_by_its_field(field, value):
    assert refused_field(FIGURES[field], value) == field


@pytest.mark.parametrize(
    ("path", "value", "field"),
    [
        (("cum_price",), "0", "cum_price"),
        ((*SERIES, "strike"), "0.00", "contracts[0].series[1].strike"),
        ((*SERIES, "lot_size"), "0", "contracts[0].series[1].lot_size"),
        (("terms",), [split(0, 2)], "terms[0].shares_before"),
        (("terms",), [split(1, 0)], "terms[0].shares_after"),
        (("terms",), [], "terms"),
        (("terms",), [split(1, 1_000_000)], "terms"),
        (("terms",), [special("1"), {"kind": "given_ratio", "ratio": "0.9"}], "terms"),
        (("terms",), [{**split(1, 2), "kind": "share_exchange", "cash": "1"}], "terms[0].bidder_price"),
        (("terms",), [{**split(1, 2), "currency": "EUR"}], "terms[0].currency"),
        (("terms", 0, "kind"), "dividend", "terms[0].kind"),
        (("cumprice",), "7", "cumprice"),
        ((*SERIES, "lot"), "100", "contracts[0].series[1].lot"),
        ((*SERIES, "id"), "KN1-1", "contracts[0].series[1].id"),
        ((*SERIES, "expiry"), "2015-02-30", "contracts[0].series[1].expiry"),
        (("contracts", 2, "series", 0, "strike"), "5", "contracts[2].series[0].strike"),
        (("contracts", 0, "strike_decimals"), 99, "contracts[0].strike_decimals"),
        (("currency",), "GBp", "currency"),
        (("rulebook",), "eurex", "rulebook"),
        (("fx",), {"base": "EUR", "quote": "USD", "rate": "0"}, "fx.rate"),
    ],
)
def test_a_request_that_breaks_a_rule_is_refused_by_its_field(path, value, field):
    assert refused_field(path, value) == field


def test_a_key_given_twice_is_refused():
    with pytest.raises(InvalidInput, match="cum_price: is given twice"):
        load_json('{"cum_price": "7", "cum_price": "8"}')
