"""A well-kept desk on the cum day: a priced chain, the day before on record, positions and the dividend calendar."""

from decimal import Decimal

from contracts.models import Dividend
from contracts.services.positions import Holding, record_positions
from contracts.services.prices import Quote, record_settlements
from tests.support.chains import chain
from tests.support.desk import day, ordinary, special

CUM_DAY, DAY_BEFORE, EX_DATE = "2027-03-15", "2027-03-12", "2027-03-16"
SMALL = {"strikes": range(22, 28), "expiries": ("2027-04-16", "2027-05-21")}


class Evening:
    """Verlune in Paris: 0.40 ordinary and 1.20 special, with a cum price of 24.60."""

    def __init__(self, desk, market="PAR"):
        self.desk = desk.at("2027-03-01 10:00")
        self.listing = desk.listing(market, "Verlune Optique SA", "QS000DEMO022")
        self.contracts = {contract["code"]: desk.contract(self.listing, **contract) for contract in chain(**SMALL)}
        desk.close(self.listing, "2027-02-26", "24.10")
        self.dividend = desk.save(Dividend(company=self.listing.company, ex_date=day(EX_DATE), amount=Decimal("0.40")))
        self.market_event = desk.enter(self.listing, EX_DATE, ordinary("0.40"), special("1.20"))
        self.first = desk.announce(self.market_event)
        desk.at(f"{DAY_BEFORE} 18:00").close(self.listing, DAY_BEFORE, "24.35")
        self.settle(DAY_BEFORE, chain("24.35", DAY_BEFORE, **SMALL))
        desk.after_the_close(self.market_event)

    def settle(self, on, contracts):
        for contract in contracts:
            quotes = {
                self.desk.series[row["id"]].pk: Quote(Decimal(row["settlement_price"]), row["open_interest"])
                for row in contract["series"]
            }
            own = self.contracts[contract["code"]]
            record_settlements(contract=own, day=day(on), quotes=quotes, **self.desk.acting())

    def hold(self, firm, on=CUM_DAY, by=None, account="house", **positions):
        """Each position is given as `F_04=(long, short)`."""
        for name, sizes in positions.items():
            series = self.desk.series[name.replace("_", " ")]
            holdings = {(series.pk, account): Holding(*sizes)}
            record_positions(
                member=firm, contract=series.contract, day=day(on), holdings=holdings, **self.desk.acting(by)
            )

    def run(self, price="24.60", contracts=None):
        self.settle(CUM_DAY, contracts or chain(**SMALL))
        self.desk.cum_price(self.market_event, price)
        return self.desk.advance(self.market_event)
