from decimal import Decimal

import pytest

from contracts.errors import InvalidRecord, NotAllowed
from contracts.models import ClosingPrice, Company, Contract, Market, SeriesTerms
from contracts.reference.roles import ANALYST
from contracts.services.series import InvalidSeries, NewSeries, list_series, withdraw_series
from tests.support.desk import day


@pytest.mark.parametrize(
    ("isin", "cause"), [("FR0000120686", "check digit"), ("FR000012068", "country code"), ("fr0000120685", "capitals")]
)
def test_a_wrong_isin_is_refused(desk, isin, cause):
    with pytest.raises(InvalidRecord, match=cause):
        desk.save(Company(name="Natixis SA", isin=isin))


def test_a_contract_needs_its_markets_price_source(desk):
    company = desk.listing("PAR").company
    with pytest.raises(InvalidRecord, match="no share price source for Amsterdam"):
        desk.save(Contract(company=company, market=desk.markets["AMS"], code="KN1", kind="option"))


@pytest.mark.parametrize("pattern", ["CA{yy}", "{n}{n}", "{n} {yy}", "{n}{week}"])
def test_a_number_pattern_needs_one_counter_and_plain_characters(desk, pattern):
    with pytest.raises(InvalidRecord, match="number_pattern"):
        desk.save(Market(code="X", name="X", calendar="XPAR", number_pattern=pattern), by=desk.administrator)


def test_roles_limit_what_the_services_do(desk):
    with pytest.raises(NotAllowed):
        desk.save(Company(name="Natixis SA", isin="FR0000120685"), by=desk.approver)
    with pytest.raises(NotAllowed):
        desk.save(desk.markets["PAR"], name="Paris")


def test_a_members_user_cannot_have_a_desk_role(desk):
    with pytest.raises(InvalidRecord, match="cannot have a desk role"):
        desk.user("both", ANALYST, member=desk.member_user("A").member)


@pytest.mark.parametrize("price", ["9999999.99999999", "0.00000001", "1234567.12345675"])
def test_the_widest_price_comes_back_from_the_database_exactly(desk, price):
    desk.close(desk.listing(), "2015-01-02", price)
    assert ClosingPrice.objects.get().price == Decimal(price)


class TestListingSeries:
    CALL = NewSeries(day("2015-06-19"), "C", Decimal("6.4"), Decimal(100))

    def test_listing_a_series_again_adds_no_twin(self, desk):
        contract = desk.contract(desk.listing(), "KN1")
        days = [day("2015-01-05"), day("2015-02-02"), None]
        counts = [
            list_series(contract=contract, series=[self.CALL] * 2, listed_on=day, **desk.acting()) for day in days
        ]
        assert counts == [1, 0, 0]

    @pytest.mark.parametrize(
        "change", [{"strike": None}, {"strike": Decimal("6.40001")}, {"type": ""}, {"lot_size": Decimal(0)}]
    )
    def test_an_impossible_series_is_refused(self, desk, change):
        contract = desk.contract(desk.listing(), "KN1")
        with pytest.raises(InvalidSeries):
            list_series(contract=contract, series=[self.CALL._replace(**change)], listed_on=None, **desk.acting())

    def test_a_series_cannot_be_slipped_in_behind_an_adjustment(self, desk, final):
        desk.approve(final)
        with pytest.raises(InvalidSeries, match="adjusted for 22 May 2015"):
            desk.list_one(Contract.objects.get(code="KN1"), "late", "2015-06-19", strike="9", listed_on="2015-05-21")

    def test_a_series_withdrawn_as_a_mistake_was_never_alive(self, desk):
        series = desk.list_one(desk.contract(desk.listing(), "KN1"), "typo", "2015-06-19", strike="64")
        withdraw_series(series=series, **desk.acting())
        assert not SeriesTerms.objects.alive(day("2015-01-02")).exists()
