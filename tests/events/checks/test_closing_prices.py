from decimal import Decimal

import pytest

from contracts.errors import Refusal
from contracts.models import ClosingPrice
from events.services.prices import UnconfirmedMove, enter_close
from tests.support.desk import day, split


@pytest.fixture
def enter(desk):
    listing = desk.list_case("natixis-paris")
    desk.at("2015-05-22 18:00").close(listing, "2015-05-20", "8.00")
    desk.natixis = listing
    return lambda on, price, **more: enter_close(
        listing=listing, day=day(on), price=Decimal(price), **more, **desk.acting()
    )


@pytest.mark.parametrize(
    ("price", "cause"),
    [("10.01", "25.1% above"), ("5.99", "25.1% below"), ("805", "about 100 times"), ("0.08", "a hundredth of")],
)
def test_a_close_far_from_the_previous_one_must_be_confirmed(enter, price, cause):
    with pytest.raises(UnconfirmedMove, match=cause):
        enter("2015-05-21", price)
    assert ClosingPrice.objects.count() == 1
    assert enter("2015-05-21", price, confirmed=True).price == Decimal(price)


def test_a_ratio_in_between_is_allowed_for(desk, enter):
    desk.enter(desk.natixis, "2015-05-21", split(1, 2))
    with pytest.raises(UnconfirmedMove, match="adjusted by the ratio"):
        enter("2015-05-21", "8.00")
    assert enter("2015-05-21", "4.10").pk


@pytest.mark.parametrize(
    ("on", "price", "cause"),
    [
        ("2015-05-25", "8", "does not close until 17:30"),
        ("2015-05-16", "8", "closed on Saturday"),
        ("2015-05-21", "0", "more than zero"),
    ],
)
def test_a_close_that_cannot_exist_is_refused(enter, on, price, cause):
    with pytest.raises(Refusal, match=cause):
        enter(on, price)
