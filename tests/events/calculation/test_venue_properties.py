"""What each method keeps, to within its rounding."""

from decimal import ROUND_DOWN, localcontext
from fractions import Fraction as F
from random import Random

from hypothesis import given, settings
from hypothesis import strategies as st

from events.calculation.engine import calculate
from events.calculation.errors import InvalidInput
from events.calculation.request_format import read_request
from events.calculation.result_format import write_result
from events.calculation.terms import KINDS
from events.calculation.terms_format import figures_of, keys_of
from events.from_files.output import as_csv, as_text

from .strategies import figures
from .venue_requests import (
    ASX,
    ICE,
    NSE,
    OCC,
    answer,
    bonus,
    future,
    option,
    part,
    request,
    reshaped,
    rights,
    row,
    special,
    spin_off,
)

quick = settings(max_examples=40)
prices, counts, lots = figures("20", "900"), st.integers(1, 12), st.integers(10, 5000)
HALF_CENT, HALF_TICK = F(1, 200), F(1, 40)


def exact(source, *keys):
    return map(F, row(source, *keys))


@quick
@given(prices, st.integers(101, 900))
def test_occs_divisor_keeps_the_cost_of_exercising_a_position_and_its_share_of_the_company(strike, after):
    source = request(OCC, [reshaped(100, after)], option(strike))
    new, multiplier, contracts = exact(source, "strike", "lot_size", "position_factor")
    assert int(row(source, "delivers")[0]["shares"]) * contracts == multiplier * contracts == after
    assert abs(new * after - F(strike) * 100) <= HALF_CENT * after


@quick
@given(st.sampled_from([(OCC, HALF_CENT), (NSE, HALF_TICK)]), prices, figures("0.13", "19", 4))
def test_subtraction_keeps_the_distance_between_share_and_strike(venue, strike, amount):
    new, lot = exact(request(venue[0], [special(amount)], option(strike)), "strike", "lot_size")
    assert abs(new + F(amount) - F(strike)) <= venue[1]
    assert lot == 100


@quick
@given(counts, counts, figures("0", "50", 4), prices, st.booleans())
def test_a_deliverable_is_worth_what_a_holder_of_100_shares_gets(new, held, cash, price, is_merger):
    keys = {"cash": cash, "cash_in_lieu_price": price}
    terms = reshaped(held, new, "share_exchange", **keys) if is_merger else spin_off(new, held, **keys)
    strike, multiplier, delivers = row(request(OCC, [terms]), "strike", "lot_size", "delivers")
    worth = F(delivers["shares" if is_merger else "other_shares"]) * F(price) + F(delivers["cash"])
    assert abs(worth - 100 * (F(new, held) * F(price) + F(cash))) <= F(price) / 20_000 + 2 * HALF_CENT
    assert (strike, multiplier) == ("10", "100")


@quick
@given(prices, figures("0.01", "9"), figures("0", "90"), lots)
def test_lot_first_keeps_an_options_value_with_its_equalisation(price, amount, premium, old_lot):
    source = request(ASX, [special(amount)], option("10", old_lot, settlement_price=premium), cum_price=price)
    lot, theoretical, paid = exact(source, "lot_size", "theoretical_lot", "equalisation")
    assert abs(theoretical - old_lot * F(price) / (F(price) - F(amount))) <= F(1, 20_000)
    assert 0 <= theoretical - lot < (2 if lot == 100 else 1)
    assert abs(F(premium) * F(answer(source)["ratio"]) * lot - paid - F(premium) * old_lot) <= HALF_CENT


@quick
@given(prices, counts, figures("0", "19"), figures("0", "90"))
def test_rights_style_keeps_the_value_of_shares_and_rights_together(price, held, cost, premium):
    source = request(ASX, [rights(1, held, cost)], option(settlement_price=premium), ex_price=price)
    lot, theoretical, paid = exact(source, "lot_size", "theoretical_lot", "equalisation")
    assert abs(theoretical * F(price) - 100 * (F(price) + (F(price) - F(cost)) / held)) <= F(price) / 20_000
    assert abs(F(premium) * lot - paid - F(premium) / F(answer(source)["ratio"]) * 100) <= HALF_CENT


@quick
@given(prices, lots, counts, counts, st.booleans())
def test_nses_divisor_and_factor_keep_a_contracts_value_on_the_tick(price, old_lot, new, held, is_bonus):
    terms = bonus(new, held) if is_bonus else rights(new, held, 15)
    source = request(NSE, [terms], future(price, old_lot), cum_price=price)
    reference, lot = exact(source, "reference_price", "lot_size")
    assert reference % F(1, 20) == lot % 1 == 0
    assert abs(reference * lot - F(price) * old_lot) <= HALF_TICK * lot + (reference + HALF_TICK) / 2


@quick
@given(prices, prices)
def test_at_an_early_expiry_a_call_less_a_put_is_the_share_less_the_strike(price, strike):
    call, put = (
        next(exact(request(NSE, [spin_off(1, 1)], option(strike, type=side), cum_price=price), "fair_value"))
        for side in "CP"
    )
    assert (call - put, min(call, put)) == (F(price) - F(strike), 0)


ODD = ("1", "1", "2", "3", "7.5", "100", "100", "0.01", "0." + "0" * 39 + "1", "9" * 15, "1.0000001", "12345.678")


def odd_request(random):
    def some(*keys):
        return {key: random.choice(ODD) for key in keys if random.random() < 0.25}

    def odd_part():
        kind = random.choice(list(KINDS.values()))
        given = {key: random.choice(ODD) for key in figures_of(kind)}
        return part(kind.kind, **given, **some(*{"cash_in_lieu_price"} & {*keys_of(kind)}))

    traits = {"type": "C", "lepo": random.random() < 0.2, "flex": random.random() < 0.2, "expiry": "2027-03-19"}
    calls = option(
        *random.choices(ODD, k=2), some("tick", "weight", "standard_lot"), **traits, **some("settlement_price")
    )
    futures = future(random.choice(("0", *ODD)), random.choice(ODD), some("tick"))
    terms = [odd_part() for _ in range(random.choice((1, 1, 2)))]
    shares = {"cum_price": random.choice((None, *ODD)), **some("ex_price", "announcement_price")}
    return request(random.choice((OCC, ASX, NSE, ICE)), terms, calls, futures, **shares)


def outcome(source):
    try:
        result = calculate(read_request(source))
    except InvalidInput as refusal:
        return refusal.field
    assert as_text(result)
    assert as_csv([result], numbered=False)
    return write_result(result)["contracts"]


def test_odd_input_gives_a_result_or_names_its_field_in_any_decimal_context():
    random, results = Random(20), 0
    for source in (odd_request(random) for _ in range(600)):
        usual = outcome(source)
        assert usual, source
        with localcontext(prec=3, rounding=ROUND_DOWN):
            assert outcome(source) == usual, source
        results += isinstance(usual, list)
    assert results > 100
