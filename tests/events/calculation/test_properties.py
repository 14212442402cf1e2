from decimal import ROUND_DOWN, localcontext
from fractions import Fraction as F

from hypothesis import given
from hypothesis import strategies as st

from events.calculation.engine import calculate
from events.calculation.errors import InvalidInput
from events.calculation.request_format import read_request
from events.calculation.result_format import write_result
from events.calculation.terms_format import read_terms, write_terms
from tests.events.calculation.strategies import requests


def half_step(decimals):
    return F(1, 2 * 10**decimals)


def kept_within_rounding(old_price, old_lot, price, lot, ratio, price_decimals, lot_decimals):
    """(P x R + a) x (L / R + b) differs from P x L by no more than the two roundings a and b allow."""
    a, b = half_step(price_decimals), half_step(lot_decimals)
    allowed = a * F(old_lot) / F(ratio) + b * F(old_price) * F(ratio) + a * b
    return abs(F(price) * F(lot) - F(old_price) * F(old_lot)) <= allowed


@given(requests)
def test_contract_value_is_kept_to_within_the_rounding(source):
    result = calculate(read_request(source))
    rules, (option,), (future,) = (
        result.request.rulebook,
        *(contract_result.lines for contract_result in result.contracts),
    )
    old = option.old
    assert kept_within_rounding(
        old.strike, old.lot_size, option.strike, option.lot_size, result.ratio, 2, rules.option_lot_decimals
    )
    price = old.settlement_price if result.ratio == 1 else future.reference_price
    assert kept_within_rounding(
        old.settlement_price, old.lot_size, price, future.lot_size, result.ratio, 4, rules.future_lot_decimals
    )


@given(requests)
def test_with_equalisation_a_holder_gains_or_loses_at_most_half_a_cent(source):
    result = calculate(read_request({**source, "rulebook": "eurex-2025"}))
    (line,) = result.contracts[0].lines
    before = F(line.old.settlement_price) * F(line.old.lot_size)
    after = F(line.old.settlement_price) * F(result.ratio) * F(line.lot_size) - F(line.equalisation or 0)
    assert abs(after - before) <= F(1, 200)


@given(requests, st.randoms(use_true_random=False))
def test_the_order_of_the_parts_does_not_matter(source, random):
    shuffled = {**source, "terms": random.sample(source["terms"], len(source["terms"]))}
    assert write_result(calculate(read_request(shuffled))) == write_result(calculate(read_request(source)))


@given(requests)
def test_the_ambient_decimal_context_does_not_matter(source):
    usual = write_result(calculate(read_request(source)))
    with localcontext(prec=3, rounding=ROUND_DOWN):
        assert write_result(calculate(read_request(source))) == usual


@given(requests)
def test_terms_survive_being_stored(source):
    parts = read_terms(source["terms"])
    assert read_terms(write_terms(parts)) == parts


_ANYTHING = st.recursive(
    st.none() | st.booleans() | st.integers() | st.floats() | st.text(),
    lambda inner: st.lists(inner, max_size=2) | st.dictionaries(st.text(), inner, max_size=2),
    max_leaves=3,
)


@given(requests, st.data())
def test_any_value_in_any_place_gives_a_result_or_a_refusal(source, data):
    source = {**source, "fx": dict(source["fx"])}
    contract = source["contracts"][0]
    holder = data.draw(st.sampled_from([source, source["fx"], source["terms"][0], contract, contract["series"][0]]))
    holder[data.draw(st.sampled_from(sorted(holder)))] = data.draw(_ANYTHING)
    try:
        outcome = calculate(read_request(source)).ratio
    except InvalidInput as refusal:
        outcome = refusal.field
    assert outcome
