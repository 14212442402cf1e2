"""Two firms on Verlune's evening, and the steps that can change their cash."""

from collections import defaultdict
from decimal import Decimal

from contracts.services.prices import Quote, record_settlements
from notices.models import CashEntry
from notices.services.changes import correct_adjustment, withdraw_event
from notices.services.restatements import approve_restatement
from tests.support.chains import chain, row
from tests.support.desk import day
from tests.support.evening import EX_DATE, SMALL


class Ledger:
    """Firm A is long 100 April 24 puts, settled at 0.68, and 200 April futures, settled at 24.2637. B is short.

    | Cum price | Ratio      | Lot | A put's holder gets | Reference price | A future gets, at 23.10 |
    | 24.60     | 0.95041322 | 105 | 0.14                | 23.0605         | 4.1475                  |
    | 20.00     | 0.93877551 | 107 | -0.31               | 22.7782         | 34.4326                 |
    | 22.00     | 0.94444444 | 106 | -0.08               | 22.9157         | 19.5358                 |
    | Cancelled |            | 100 |                     |                 | -116.37                 |
    """

    def __init__(self, evening, firms):
        self.evening, self.desk, self.market_event = evening, evening.desk, evening.market_event
        self.a, self.b = (user.member for user in firms)

    def hold_both(self, **how):
        self.evening.hold(self.a, P24_04=(100, 0), F_04=(200, 0), **how)
        self.evening.hold(self.b, P24_04=(0, 100), F_04=(0, 200), **how)

    def run(self):
        contracts = chain(**SMALL)
        row(contracts, "P24 04")["open_interest"] = 100
        return self.evening.run(contracts=contracts)

    def publish(self):
        self.hold_both()
        self.notice = self.desk.issue(self.run())
        return self.look()

    def look(self):
        self.desk.advance(self.market_event)
        return self

    def ex_price(self, price="23.10", at=f"{EX_DATE} 18:00", by=None):
        series = self.desk.at(at).series["F 04"]
        quotes = {series.pk: Quote(Decimal(price))}
        record_settlements(contract=series.contract, day=day(EX_DATE), quotes=quotes, **self.desk.acting(by))
        return self.look()

    def draft_correction(self, cum_price):
        self.desk.cum_price(self.market_event, cum_price)
        return correct_adjustment(market_event=self.market_event, reason="A wrong close.", **self.desk.acting())

    def correct(self, cum_price):
        self.notice = self.desk.issue(self.draft_correction(cum_price))
        return self.look()

    def cancel(self):
        withdraw_event(event=self.market_event.event, reason="The meeting said no.", **self.desk.acting())
        self.notice = self.desk.issue(self.desk.notice(self.market_event, "cancellation"))
        return self.look()

    @property
    def restatement(self):
        return self.look().market_event.restatements.filter(state="submitted").first()

    def restate(self, by=None):
        return approve(self.desk, self.restatement, by)

    def booked(self, firm=None):
        """By value date, as in {"16": "14.00"} for March 2027. A day that nets to nothing is left out."""
        sums = defaultdict(Decimal)
        for entry in CashEntry.objects.public().filter(member=firm or self.a):
            sums[str(entry.value_date.day)] += entry.amount
        return {value_day: str(amount) for value_day, amount in sums.items() if amount}


def approve(desk, restatement, by=None):
    codes = [warning["code"] for warning in restatement.warnings]
    acting = desk.acting(by or desk.approver)
    return approve_restatement(restatement=restatement, revision=restatement.revision, acknowledged=codes, **acting)


def restate(desk, market_event):
    desk.advance(market_event)
    return approve(desk, market_event.restatements.get(state="submitted"))
