"""Whatever happens to an event, in whatever order, the ledger adds up and a client that follows it agrees."""

import random
from collections import defaultdict
from datetime import timedelta
from decimal import ROUND_HALF_UP, Decimal
from zoneinfo import ZoneInfo

import pytest

from contracts.services.positions import Holding, record_positions
from contracts.services.prices import Quote, record_settlements
from notices.models import CashEntry, Notice, Restatement
from notices.rendering.series_file import series_csv
from notices.services.changes import correct_adjustment, withdraw_event
from notices.statements.figures import notice_in_force
from notices.statements.statement import statement_for
from notices.verification.cash import wrong_cash
from tests.support.desk import special, split
from tests.support.ledger import approve
from tests.support.reading import csv_rows

STEPS = 14
CENT = Decimal("0.01")


class History:
    """One company with options and a future, in euros or pence, and two firms that are each other's counterparty."""

    def __init__(self, desk, users, caller, seed):
        self.desk, self.random = desk.at("2027-03-01 10:00"), random.Random(seed)
        self.client = caller(users[0])
        self.firms = [user.member for user in users]
        self.is_cash_out, in_pence = seed % 3 == 2, seed % 2 == 1
        self.price = Decimal("24.60")
        self.to_paid = CENT if in_pence else Decimal(1)
        self.listing = desk.listing(**({"currency": "GBX", "exchange": "XLON"} if in_pence else {}))
        held = {"expiry": "2027-12-17", "open_interest": 50}
        options = [
            {"id": type_, "type": type_, "strike": strike, "settlement_price": price, **held}
            for type_, strike, price in (("C", "22", "3.37"), ("P", "27", "3.11"))
        ]
        desk.contract(self.listing, "OP", series=options)
        desk.contract(self.listing, "FU", "future", [{"id": "F", "settlement_price": "24.6317", **held}])
        terms = {"kind": "liquidation", "price": str(self.price)} if self.is_cash_out else special("1.20")
        self.positions, self.ex_prices, self.events = defaultdict(dict), {}, []
        self.seen, self.followed, self.cursor = {}, defaultdict(Decimal), None
        self.adjust("2027-03-16", terms)

    def adjust(self, ex_date, terms):
        event = self.desk.enter(self.listing, ex_date, terms)
        self.events.append(event)
        self.desk.issue(self.desk.notice(event, "first"))
        self.desk.after_the_close(event)
        for _ in range(self.random.randrange(4)):
            self.trade(event)
        self.desk.issue(self.desk.run_evening(event, "24.60"))

    def trade(self, event=None):
        event = event or self.random.choice(self.events)
        name, account = self.random.choice("CPF"), self.random.choice(("house", "client"))
        size, series = self.random.randint(-40, 40), self.desk.series[name]
        for firm, net in zip(self.firms, (size, -size), strict=True):
            holdings = {(series.pk, account): Holding(max(net, 0), max(-net, 0))}
            where = {"member": firm, "contract": series.contract, "day": event.settlement_day}
            record_positions(**where, holdings=holdings, **self.desk.acting())
        self.positions[event.pk][series.pk, account] = size

    def price_the_ex_date(self):
        event, series = self.events[0], self.desk.series["F"]
        if not self.is_cash_out and event.state == "applied":
            self.desk.now = max(self.desk.now, event.opens_at + timedelta(hours=10))
            price = self.ex_prices[event.pk] = Decimal(self.random.randint(230000, 238000)).scaleb(-4)
            quotes = {series.pk: Quote(price)}
            record_settlements(contract=series.contract, day=event.ex_date, quotes=quotes, **self.desk.acting())

    def wait(self):
        self.desk.now += timedelta(hours=self.random.choice((3, 15, 24)))

    def correct(self):
        if (event := self.events[0]).state == "applied":
            self.price -= self.random.randint(1, 200) * CENT
            if self.is_cash_out:
                self.desk.change(event, terms=[{"kind": "liquidation", "price": str(self.price)}])
            else:
                self.desk.cum_price(event, self.price)
            self.desk.issue(correct_adjustment(market_event=event, reason="A wrong close.", **self.desk.acting()))

    def cancel(self):
        if (event := self.events[0]).state == "applied" and self.random.random() < 0.5:
            withdraw_event(event=event.event, reason="The meeting said no.", **self.desk.acting())
            self.desk.issue(self.desk.notice(event, "cancellation"))

    def split_later(self):
        if len(self.events) == 1 and not self.is_cash_out:
            self.adjust("2027-04-20", split(2, 3))

    def restate(self):
        for restatement in Restatement.objects.filter(state="submitted"):
            approve(self.desk, restatement)

    def step(self, action):
        action()
        for notice in Notice.objects.filter(state="approved").order_by("pk"):
            self.desk.publish(notice)
        for event in self.events:
            self.desk.advance(event)
        self.check_entries_stand()
        self.check_sums()

    def check_entries_stand(self):
        entries = {entry["id"]: entry for entry in CashEntry.objects.values()}
        assert {key: entries[key] for key in self.seen} == self.seen
        today = self.desk.now.astimezone(ZoneInfo("Europe/Paris")).date()
        assert all(entries[key]["value_date"] > today for key in entries.keys() - self.seen.keys())
        self.seen = entries
        while True:
            page = self.client.get("cash-entries/", limit=3, **({"cursor": self.cursor} if self.cursor else {}))
            self.cursor = page["cursor"]
            for entry in page["results"]:
                self.followed[entry["event"]] += Decimal(entry["amount"])
            if not page["more"]:
                return

    def check_sums(self):
        assert list(wrong_cash()) == []
        for event in self.events:
            notice = notice_in_force(event)
            ours, theirs = (
                sum(entry.amount for entry in event.cash_entries.filter(member=firm)) for firm in self.firms
            )
            statement = statement_for(notice, self.firms[0])
            assert ours == -theirs == self.followed[event.event_id] == statement.booking.payable
            if not event.restatements.filter(state="submitted").exists():
                assert ours == self.worked_from_the_file(event, notice)
                assert statement.is_estimate or statement.not_yet_issued == 0

    def worked_from_the_file(self, event, notice):
        """The first firm's cash, as its back office would work it out from the notice's list of series."""
        lines, sums = {int(row["series_id"]): row for row in csv_rows(series_csv(notice))}, defaultdict(Decimal)
        # After a cancellation, a price move is owed only if margin had been issued.
        has_margin = event.state == "applied" or bool(event.cash_issues.last().ex_prices)
        for (key, account), net in self.positions[event.pk].items():
            line = lines[key]
            amount = (Decimal(line["close_out"] or 0) - Decimal(line["equalisation"] or 0)) * net
            if line["kind"] == "future" and event.pk in self.ex_prices and has_margin:
                move = self.ex_prices[event.pk] - Decimal(line["reference_price"] or line["settlement_price"])
                amount = (move * Decimal(line["new_lot_size"]) * net).quantize(CENT, ROUND_HALF_UP)
            sums[account, line["kind"]] += amount
        return sum((amount * self.to_paid).quantize(CENT, ROUND_HALF_UP) for amount in sums.values())


@pytest.mark.parametrize("seed", range(6))
def test_the_ledger_adds_up_after_every_step(desk, firms, caller, seed, monkeypatch):
    monkeypatch.setattr("notices.services.publishing.notice_pdf", lambda *_, **__: b"%PDF, left out to save time")
    history = History(desk, firms, caller, seed)
    actions = [
        *[history.trade, history.restate] * 3,
        *[history.price_the_ex_date, history.wait, history.correct] * 2,
        history.split_later,
        history.cancel,
    ]
    history.step(history.restate)
    for action in history.random.sample(actions, STEPS):
        history.step(action)
    history.step(history.restate)
    assert history.seen
