"""Sources are compared and joined by value. No database is needed."""

import pytest

from events.announcements.comparing import companions_of, compare
from events.announcements.joining import Voice, join
from events.announcements.marking import pieces_of
from events.announcements.reading import Origin, Question, StatedEvent
from tests.support.desk import ordinary, special, split

EUR, GBP, GBX, USD = ({"currency": code} for code in ("EUR", "GBP", "GBX", "USD"))
KIND_OPEN = [Question("terms[0].kind", "Is it special?")]
BOTH = [ordinary("1", **EUR), special("2", **EUR)]


def bonus(new, held):
    return {"kind": "bonus_issue", "new_shares": str(new), "per_held": str(held)}


def capital(amount):
    return {"kind": "capital_return", "amount": amount, **EUR}


def outcome(stated, entered, companions=()):
    found = compare(stated, StatedEvent(terms=entered), companions)
    return "differs" if found.differences else "agrees" if found.agreed else "open"


@pytest.mark.parametrize(
    ("said", "entered", "expected"),
    [
        ([special("0.505", **GBP)], [special("50.50", **GBX)], "agrees"),
        ([special("50.5", **GBP)], [special("50.5", **GBX)], "differs"),
        ([special("2", **USD)], [special("2", **EUR)], "differs"),
        ([special("2", **USD)], [special("1.84", **EUR)], "open"),
        ([special(None)], BOTH, "open"),
        ([special("2.00", **EUR)], BOTH, "agrees"),
        ([capital("2")], BOTH, "agrees"),
        ([special("1.5", **EUR), capital("0.5")], BOTH, "agrees"),
        ([ordinary("2", **EUR), special("1", **EUR)], BOTH, "differs"),
        (BOTH, [special("2", **EUR)], "differs"),
        ([ordinary("1", **EUR)], [split(1, 2)], "open"),
        ([split(2, 4)], [split(1, 2)], "agrees"),
        ([bonus(1, 1)], [split(1, 2)], "agrees"),
        ([bonus(1, 2)], [split(1, 2)], "differs"),
        ([bonus("0.333333", 1)], [bonus(1, 3)], "agrees"),
        ([bonus("0.33", 1)], [bonus(1, 3)], "differs"),
        ([special("1", per="new_share", **EUR)], [special("2", **EUR), split(1, 2)], "agrees"),
        ([special("2", per="new_share", **EUR)], [special("2", **EUR), split(1, 2)], "differs"),
        ([special("2", **EUR)], [{"kind": "given_ratio", "ratio": "0.9"}], "open"),
        ([{"kind": "delisting"}], [{"kind": "cash_offer", "price": "9", **EUR}], "open"),
    ],
)
def test_a_source_is_compared_by_value(said, entered, expected):
    assert outcome(StatedEvent(terms=said), entered) == expected


def test_a_payment_of_unstated_kind_agrees_with_either_kind():
    assert outcome(StatedEvent(terms=[ordinary("2", **EUR)], questions=KIND_OPEN), [special("2", **EUR)]) == "agrees"


@pytest.mark.parametrize("first", [ordinary("1", **EUR), special("1", **EUR)])
def test_one_senders_two_payments_of_the_same_amount_stay_two(first):
    one = StatedEvent(terms=[first], sender="A", reference="1")
    other = StatedEvent(terms=[capital("1")], sender="A", reference="2", questions=KIND_OPEN)
    assert join([Voice("one", one), Voice("other", other)]).event.terms == [first, capital("1")]
    assert outcome(other, [first], companions_of(other, [one])) == "differs"
    assert outcome(other, [first, capital("1")], companions_of(other, [one])) == "agrees"


def test_two_senders_who_name_one_payment_differently_do_not_double_it():
    one = StatedEvent(terms=[special("2", **EUR)], sender="A", reference="1")
    other = StatedEvent(terms=[ordinary("2", **EUR)], sender="B", reference="2", questions=KIND_OPEN)
    assert join([Voice("one", one), Voice("other", other)]).event.terms == [special("2", **EUR)]


def test_a_new_price_keeps_what_only_the_desk_knows():
    offer = {"kind": "cash_offer", "price": "20", "rate": "0.02", **EUR}
    raised = StatedEvent(terms=[{"kind": "cash_offer", "price": "22", **EUR}])
    assert join([Voice("raised", raised)], StatedEvent(terms=[offer])).event.terms == [offer | {"price": "22"}]


def test_overlapping_marks_lose_no_letter_and_a_long_text_is_cut_around_them():
    text = "x" * 50_000 + "EUR 1.50" + "y" * 50_000
    origins = {"terms[0].amount": Origin("", 50_000, 50_008), "terms[0].currency": Origin("", 50_000, 50_003)}
    stated = StatedEvent(terms=[special("1.50")], origins=origins)
    assert "".join(piece.text for piece in pieces_of(text, stated, len(text))) == text
    cut = pieces_of(text, stated)
    assert [piece.text for piece in cut if piece.fields] == ["EUR", " 1.50"]
    assert sum(len(piece.text) for piece in cut) < 4_000
