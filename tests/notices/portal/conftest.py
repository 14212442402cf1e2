import pytest
import time_machine

from contracts.services.positions import Holding, record_positions
from tests.support.desk import day


@pytest.fixture
def firms(desk):
    return desk.member_user("A"), desk.member_user("B")


@pytest.fixture
def hold(desk, firms):
    """Firm A is long and firm B short, or with a negative size the other way round."""

    def positions(on, **sizes):
        for name, size in sizes.items():
            series = desk.series[name.replace("_", "-")]
            for user, net in zip(firms, (size, -size), strict=True):
                holdings = {(series.pk, "house"): Holding(max(net, 0), max(-net, 0))}
                record_positions(
                    member=user.member, contract=series.contract, day=day(on), holdings=holdings, **desk.acting()
                )

    return positions


@pytest.fixture
def visit(desk, firms):
    """Gets a page as firm A's user, or as another, at the desk's time."""

    def get(path, user=None, language="en", **query):
        with time_machine.travel(desk.now, tick=False):
            return desk.browser(user or firms[0]).get(path, query, headers={"Accept-Language": language}, follow=True)

    return get
