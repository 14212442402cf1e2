import json
from copy import deepcopy
from datetime import date

import pytest

from events.announcements.messages import join_rights
from events.announcements.reading import StatedEvent

from .writing import MT, OTHER, RIGHT, SHARE, XML, alternatives, asks, event_of, reading_of

# Two rights a share, and three new shares for twenty rights.
WHOLE = [{"kind": "rights_issue", "new_shares": "6", "per_held": "20", "subscription_price": "4.5", "currency": "EUR"}]


def subscription(write, ratio, price="EUR 4.5"):
    return write.option("EXER", write.shares(SHARE, ratio), write.cash(write.paid(price), debit=True))


def rhdi(write, right=RIGHT):
    option = write.option("SECU", write.shares(right, write.adex("2/1")))
    return write.message("RHDI", option, details=write.ex_date("2027-05-10"), reference="DIST")


def exri(write, price="EUR 4.5", **more):
    more_than_entitled = write.option("OVER", write.cash(write.paid("EUR 9"), debit=True))
    options = [subscription(write, write.newo("3/20"), price), more_than_entitled, write.option("LAPS", default=True)]
    return write.message("EXRI", *options, isin=RIGHT, reference="EXER", **more)


@pytest.mark.parametrize("code", ["RHTS", "PRIO"])
def test_rights_per_share_are_multiplied_by_shares_per_right(write, code):
    assert (
        event_of(write.message(code, subscription(write, write.newo("3/20")), right=write.right("2/1"))).terms == WHOLE
    )


def test_an_offer_without_rights_states_new_shares_per_share(write):
    assert event_of(write.message("PRIO", subscription(write, write.adex("6/20")))).terms == WHOLE


def test_rights_per_share_are_not_assumed(write):
    event = event_of(write.message("RHTS", subscription(write, write.newo("3/20")), right=write.right()))
    assert event.terms == [WHOLE[0] | {"new_shares": None, "per_held": None}]
    assert alternatives(event, "terms[0].new_shares") == ["3 for 20"]


@pytest.mark.parametrize("half", [rhdi, exri])
def test_one_half_alone_gives_no_ratio(write, half):
    event = event_of(half(write))
    assert (event.terms[0]["new_shares"], event.terms[0]["per_held"]) == (None, None)
    assert asks(event, "come in another")


@pytest.mark.parametrize("order", [1, -1])
def test_two_halves_in_one_file_are_one_event(write, order):
    event = event_of("".join([rhdi(write), exri(write)][::order]))
    assert (event.isin, event.ex_date, event.terms) == (SHARE, date(2027, 5, 10), WHOLE)
    assert (event.reference, event.linked_references, event.questions, event.rights) == ("DIST", ["EXER"], [], None)


def test_a_replaced_half_is_joined_again(write):
    events = reading_of(rhdi(write) + exri(write) + exri(write, "EUR 4.25", function="REPL")).events
    assert [(one.function, one.terms[0]["subscription_price"]) for one in events] == [
        ("new", "4.5"),
        ("update", "4.25"),
    ]


def test_halves_about_different_rights_stay_apart_even_if_linked(write):
    assert len(reading_of(rhdi(write, OTHER) + exri(write, link="DIST")).events) == 2


def test_a_link_joins_halves_while_the_right_has_no_isin(write):
    assert len(reading_of(rhdi(write, "UKWN") + exri(write)).events) == 2
    assert event_of(rhdi(write, "UKWN") + exri(write, link="DIST")).terms == WHOLE


def test_halves_from_two_files_are_joined_and_neither_is_changed():
    halves = [event_of(rhdi(MT())), event_of(exri(XML()))]
    before = deepcopy(halves)
    assert join_rights(*halves).terms == WHOLE
    assert halves == before
    assert join_rights(halves[0], halves[0]) is None


def test_halves_can_be_joined_after_they_were_stored():
    halves = [StatedEvent.from_json(json.loads(json.dumps(event_of(half(MT())).as_json()))) for half in (rhdi, exri)]
    assert join_rights(*halves).terms == WHOLE
