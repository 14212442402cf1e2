import pytest

from events.calculation.terms_format import read_terms

from .writing import OTHER, RIGHT, SHARE, THIRD, alternatives, asks, event_of

AMOUNT = "terms[0].amount"


def dividend(write, *options, code="DVCA"):
    return event_of(write.message(code, *options, details=write.dividend_type("FINL")))


def with_shares(write, code, *movements):
    return event_of(write.message(code, write.option("SECU", *movements)))


@pytest.mark.parametrize(
    ("code", "kind"),
    [("SPEC", "special"), ("SPRE", "special"), *((code, "ordinary") for code in ("REGR", "FINL", "INTE", "REIN"))],
)
def test_the_type_of_a_dividend_decides_its_kind(write, code, kind):
    option = write.option("CASH", write.cash(write.gross("CHF 10")))
    event = event_of(write.message("DVCA", option, details=write.dividend_type(code)))
    assert event.terms == [{"kind": f"{kind}_dividend", "amount": "10", "currency": "CHF"}]
    assert not event.questions


def test_a_dividend_without_a_type_is_ordinary_and_the_analyst_is_asked(write):
    event = event_of(write.message("DVCA"))
    assert event.terms == [{"kind": "ordinary_dividend", "amount": None, "currency": None}]
    assert asks(event, "whether the dividend is special")


def test_a_dividend_of_both_types_has_no_terms(write):
    event = event_of(write.message("DVCA", details=write.dividend_type("SPEC") + "\n" + write.dividend_type("FINL")))
    assert event.terms is None
    assert alternatives(event, "terms") == ["special_dividend", "ordinary_dividend"]


@pytest.mark.parametrize("code", ["DVOP", "DRIP"])
def test_the_share_option_of_a_dividend_is_no_bonus_issue(write, code):
    in_shares = write.option("SECU", write.shares(SHARE, write.adex("1/30")), default=True)
    event = dividend(write, in_shares, write.option("CASH", write.gross("EUR 0.6")), code=code)
    assert event.terms == [{"kind": "ordinary_dividend", "amount": "0.6", "currency": "EUR"}]


@pytest.mark.parametrize(
    ("rates", "amount", "shown"),
    [
        ([("EUR 0.3", "TXBL"), ("EUR 0.25", "TXFR")], "0.55", []),
        ([("EUR 0.3", "TXBL"), ("EUR 0.3", "TXFR")], "0.6", []),
        ([("EUR 0.55",), ("EUR 0.3", "TXBL"), ("EUR 0.25", "TXFR")], "0.55", []),
        ([("EUR 0.5",), ("EUR 0.50",)], "0.5", []),
        ([("EUR 0.3", "TXBL"), ("EUR 0.5", "INCO")], None, ["EUR 0.3", "EUR 0.5", "EUR 0.8"]),
        ([("EUR 0.3",), ("EUR 0.25",)], None, ["EUR 0.3", "EUR 0.25"]),
        ([("EUR 1",), ("USD 1.1",)], None, ["EUR 1", "USD 1.1"]),
        ([("EUR 1", "TXBL"), ("USD 1.1", "TXFR")], None, ["EUR 1", "USD 1.1"]),
        ([("UKWN",)], None, []),
    ],
)
def test_repeated_rates_add_up_only_as_tax_components(write, rates, amount, shown):
    event = dividend(write, write.option("CASH", write.cash(*(write.gross(*rate) for rate in rates))))
    assert (event.terms[0]["amount"], alternatives(event, AMOUNT)) == (amount, shown)


@pytest.mark.parametrize(
    ("second", "amount"), [("EUR 0.25", "0.55"), ("EUR 0.3", None), ("USD 1", None), ("UKWN", None)]
)
def test_movements_add_up_unless_one_may_repeat_the_other_or_is_unknown(write, second, amount):
    event = dividend(write, write.option("CASH", write.cash(write.gross("EUR 0.3")), write.cash(write.gross(second))))
    assert event.terms[0]["amount"] == amount
    assert len(alternatives(event, AMOUNT)) == (0 if amount else 2)


@pytest.mark.parametrize(("above", "amount"), [("EUR 0.3", "0.3"), ("EUR 0.4", None)])
def test_an_options_own_rate_must_agree_with_its_movement(write, above, amount):
    event = dividend(write, write.option("CASH", write.gross(above), write.cash(write.gross("EUR 0.3"))))
    assert event.terms[0]["amount"] == amount


@pytest.mark.parametrize(
    ("other", "choice", "amount"),
    [
        ("USD 1.1", {"default": True}, "1"),
        ("USD 1.1", {}, None),
        ("EUR 2", {"default": True}, None),
        ("EUR 1", {}, "1"),
    ],
)
def test_options_are_alternatives_and_never_add_up(write, other, choice, amount):
    options = [write.option("CASH", write.gross(other)), write.option("CASH", write.gross("EUR 1"), **choice)]
    assert dividend(write, *options).terms[0]["amount"] == amount


def test_a_cancelled_option_is_left_out(write):
    options = [write.option("CASH", write.gross("EUR 2"), cancelled=True), write.option("CASH", write.gross("EUR 1"))]
    assert dividend(write, *options).terms[0]["amount"] == "1"


@pytest.mark.parametrize("code", ["CAPD", "DECR", "SHPR"])
@pytest.mark.parametrize("field", ["gross", "offered"])
def test_a_capital_return_is_read_with_a_question(write, code, field):
    event = event_of(write.message(code, write.option("CASH", write.cash(getattr(write, field)("EUR 2.25")))))
    assert event.terms == [{"kind": "capital_return", "amount": "2.25", "currency": "EUR"}]
    assert asks(event, "stand in for the ordinary dividend")


@pytest.mark.parametrize(
    ("code", "field", "ratio", "part"),
    [
        ("SPLF", "newo", "3/2", {"kind": "split", "shares_before": "2", "shares_after": "3"}),
        ("SPLF", "adex", "3/2", {"kind": "split", "shares_before": "2", "shares_after": "5"}),
        ("SPLR", "newo", "1/10", {"kind": "consolidation", "shares_before": "10", "shares_after": "1"}),
        ("BONU", "adex", "1/4", {"kind": "bonus_issue", "new_shares": "1", "per_held": "4"}),
        ("DVSE", "adex", "0.05/1", {"kind": "bonus_issue", "new_shares": "0.05", "per_held": "1"}),
    ],
)
def test_a_ratio_is_read_from_the_movement_or_as_older_messages_place_it(write, code, field, ratio, part):
    figure = getattr(write, field)(ratio)
    for message in (
        write.message(code, write.option("SECU", write.shares(SHARE, figure))),
        write.message(code, write.option("SECU", figure)),
        write.message(code, details=figure),
    ):
        event = event_of(message)
        assert (event.terms, event.new_isin, event.questions) == ([part], None, [])
    read_terms(event.terms)


@pytest.mark.parametrize(
    ("code", "field", "ratio", "shown"),
    [
        ("SPLF", "newo", "1/3", ["1 for 3", "3 for 1", "4 for 3"]),
        ("SPLR", "newo", "10/1", ["10 for 1", "1 for 10"]),
        ("SPLR", "adex", "1/10", ["1 for 10", "10 for 1"]),
        ("BONU", "newo", "5/4", ["5 for 4", "1 for 4"]),
        ("BONU", "newo", "1/4", ["1 for 4", "4 for 1"]),
        ("BONU", "adex", "0/4", [""]),
    ],
)
def test_a_ratio_that_does_not_fit_its_event_is_shown_and_not_taken(write, code, field, ratio, shown):
    event = with_shares(write, code, write.shares(SHARE, getattr(write, field)(ratio)))
    assert list(event.terms[0].values())[1:] == [None, None]
    assert [one.value for one in event.questions[0].alternatives] == shown


def test_new_for_old_in_a_bonus_issue_is_a_total_if_the_old_shares_are_taken_away(write):
    event = with_shares(write, "BONU", write.shares(SHARE, debit=True), write.shares(SHARE, write.newo("5/4")))
    assert event.terms == [{"kind": "bonus_issue", "new_shares": "1", "per_held": "4"}]


def test_a_spin_off_has_a_part_for_each_company(write):
    event = with_shares(write, "SOFF", write.shares(OTHER, write.adex("1/5")), write.shares(THIRD, write.adex("2/3")))
    assert event.terms == [
        {"kind": "spin_off", "isin": OTHER, "shares": "1", "per_held": "5"},
        {"kind": "spin_off", "isin": THIRD, "shares": "2", "per_held": "3"},
    ]


@pytest.mark.parametrize("code", ["MRGR", "EXOF", "TEND"])
def test_an_offer_is_read_past_its_default_of_doing_nothing(write, code):
    nothing, given_up = write.option("NOAC", default=True), write.shares(SHARE, debit=True)
    in_cash = write.option("CASH", given_up, write.cash(write.offered("EUR 31.5")))
    in_shares = write.option("SECU", given_up, write.shares(OTHER, write.newo("3/7")))
    assert event_of(write.message(code, nothing, in_cash)).terms == [
        {"kind": "cash_offer", "price": "31.5", "currency": "EUR"}
    ]
    assert event_of(write.message(code, nothing, in_shares)).terms == [
        {"kind": "share_exchange", "shares_before": "7", "shares_after": "3", "isin": OTHER}
    ]
    choice = event_of(write.message(code, nothing, in_cash, in_shares))
    assert (choice.terms, alternatives(choice, "terms")) == (None, ["EUR 31.5", "3 for 7"])


def test_a_price_beside_shares_is_cash_only_if_the_option_pays_cash(write):
    content = write.shares(OTHER, write.newo("1/2"), write.offered("EUR 20"))
    paid, valued = (event_of(write.message("MRGR", write.option(kind, content))) for kind in ("CASE", "SECU"))
    assert paid.terms[0]["cash"] == "20"
    assert (valued.terms[0]["cash"], alternatives(valued, "terms[0].cash")) == (None, ["EUR 20"])


def test_one_ratio_for_two_companies_is_not_given_to_both(write):
    event = with_shares(write, "SOFF", write.adex("1/5"), write.shares(OTHER), write.shares(THIRD))
    assert [part["shares"] for part in event.terms] == [None, None]


def test_a_premium_is_no_offer_price(write):
    event = event_of(write.message("TEND", write.option("CASH", write.cash(write.offered("EUR 2", "PREM")))))
    assert event.terms == [{"kind": "cash_offer", "price": None, "currency": None}]


def test_a_delisting_and_a_liquidation_are_read(write):
    assert event_of(write.message("DLST")).terms == [{"kind": "delisting"}]
    event = event_of(write.message("LIQU", write.option("CASH", write.cash(write.offered("EUR 0.07")))))
    assert event.terms == [{"kind": "liquidation", "price": "0.07", "currency": "EUR"}]


def test_a_change_of_name_may_bring_a_new_isin(write):
    option = write.option("SECU", write.shares(SHARE, debit=True), write.shares(RIGHT, write.newo("1/1")))
    event = event_of(write.message("CHAN", option, details=write.change("NAME")))
    assert (event.terms, event.new_isin) == ([{"kind": "name_change"}], RIGHT)


@pytest.mark.parametrize("code", ["BIDS", "DTCH", "OTHR", "CHAN", "DECR", "BRUP", "ZZZZ"])
def test_other_events_are_shown_without_terms(write, code):
    event = event_of(write.message(code, details=write.change("TERM")))
    assert event.terms is None
    assert [question.key for question in event.questions] == ["terms"]


@pytest.mark.parametrize("code", ["INTR", "REDM", "EXWA", "INFO", "MEET"])
def test_interest_and_the_like_are_no_event(write, code):
    event = event_of(
        write.message(code, write.option("CASH", write.gross("EUR 1")), details=write.dividend_type("SPEC"))
    )
    assert (event.terms, event.questions) == ([], [])
