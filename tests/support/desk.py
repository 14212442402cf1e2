"""A desk with a fixed cast, three markets and a clock. It only ever calls the product's services."""

from datetime import date, datetime, timedelta
from decimal import Decimal
from zoneinfo import ZoneInfo

import time_machine
from django.test import Client

from contracts.models import Company, Contract, Listing, Market, Member, RulebookEdition, SeriesTerms, User
from contracts.reference.roles import ANALYST, APPROVER
from contracts.services.prices import Quote, record_settlements
from contracts.services.records import save_record
from contracts.services.series import NewSeries, list_series
from contracts.services.users import create_first_administrator, save_user
from events.models import Event
from events.services.decisions import name_successor
from events.services.events import fresh
from events.services.prices import enter_close
from notices.demo.loader import MARKETS
from notices.models import Notice
from notices.services.approval import approve_notice
from notices.services.cum_close import advance, as_of_now
from notices.services.drafting import change_for_market, enter_event, submit_notice
from notices.services.publishing import publish_notice
from tests.support.cases import load_case
from tests.support.reading import page_text

MARKET_CODES = {"Euronext Paris": "PAR", "Euronext Amsterdam": "AMS", "Eurex": "FRA"}
day = date.fromisoformat


def special(amount, **more):
    return {"kind": "special_dividend", "amount": amount, **more}


def ordinary(amount, **more):
    return {"kind": "ordinary_dividend", "amount": amount, **more}


def split(before, after):
    return {"kind": "split", "shares_before": str(before), "shares_after": str(after)}


class Desk:
    def __init__(self):
        self.at("2015-01-05 09:00")
        self.administrator = create_first_administrator(username="administrator", password="secret", now=self.now)
        self.markets, self.series, self._quotes, self._cum_prices = {}, {}, {}, {}
        for fields, editions in MARKETS:
            market = self.markets[fields["code"]] = self.save(Market(**fields), by=self.administrator)
            for name, start in editions.items():
                self.save(RulebookEdition(market=market, rulebook=name, applies_from=start), by=self.administrator)
        self.analyst = self.user("analyst", ANALYST)
        self.approver = self.user("approver", APPROVER)

    def at(self, paris_time):
        self.now = datetime.fromisoformat(paris_time).replace(tzinfo=ZoneInfo("Europe/Paris"))
        return self

    def acting(self, by=None):
        return {"actor": by or self.analyst, "now": self.now}

    def user(self, name, *roles, **fields):
        user = User(username=name, email=f"{name}@desk.example", **fields)
        user.set_password("secret")
        return save_user(user=user, roles=roles, **self.acting(self.administrator))

    def member_user(self, code):
        firm = self.save(Member(code=code, name=f"Firm {code}"), by=self.administrator)
        return self.user(f"member-{code.lower()}", member=firm)

    def browser(self, user):
        client = Client()
        client.force_login(user)
        return client

    def save(self, record, by=None, **changes):
        for name, value in changes.items():
            setattr(record, name, value)
        return save_record(record=record, **self.acting(by))

    def listing(self, market="PAR", name="Natixis SA", isin="FR0000120685", exchange="XPAR", **source):
        company = Company.objects.filter(isin=isin).first() or self.save(Company(name=name, isin=isin))
        return self.save(Listing(company=company, market=self.markets[market], exchange=exchange, **source))

    def contract(self, listing, code, kind="option", series=(), **fields):
        """`series` are as in a calculation request. Their prices are entered by `settle`."""
        contract = self.save(Contract(company=listing.company, market=listing.market, code=code, kind=kind, **fields))
        for row in series:
            self.list_one(contract, **row)
        return contract

    def list_one(self, contract, id, expiry, lot_size="100", listed_on=None, by=None, **row):  # noqa: A002
        strike = Decimal(row["strike"]) if "strike" in row else None
        traits = {name: row[name] for name in ("version", "flex", "lepo") if name in row}
        new = NewSeries(day(expiry), row.get("type", "C" if strike else ""), strike, Decimal(lot_size), **traits)
        list_series(contract=contract, series=[new], listed_on=listed_on and day(listed_on), **self.acting(by))
        series = self.series[id] = contract.series.latest("pk")
        price = row.get("settlement_price")
        self._quotes[series.pk] = Quote(price and Decimal(price), row.get("open_interest"))
        return series

    def list_case(self, name):
        case = load_case(name)
        facts = case["notice"]
        self.at(f"{facts['issue_date']} 10:00")
        listing = self.listing(MARKET_CODES[facts["market"]], facts["company"], facts["isin"], facts["price_source"])
        for contract in case["request"]["contracts"]:
            self.contract(listing, **contract)
        self._cum_prices[listing.company_id] = case["request"]["cum_price"]
        return listing

    def enter_case(self, name, **fields):
        case, listing = load_case(name), self.list_case(name)
        return self.enter(listing, case["notice"]["ex_date"], *case["request"]["terms"], **fields)

    def enter(self, listing, ex_date, *terms, by=None, **fields):
        announced_on = min(self.now.date(), day(ex_date))
        event = Event(
            company=listing.company, announced_on=announced_on, ex_date=day(ex_date), terms=list(terms), **fields
        )
        return enter_event(event=event, **self.acting(by)).markets.get(market=listing.market)

    def change(self, market_event, by=None, **changes):
        event = Event.objects.get(pk=market_event.event_id)
        for name, value in changes.items():
            setattr(event, name, value)
        enter_event(event=event, **self.acting(by))
        market_event.refresh_from_db()
        market_event.event.refresh_from_db()

    def change_for_market(self, market_event, by=None, **changes):
        market_event = fresh(market_event)
        for name, value in changes.items():
            setattr(market_event, name, value)
        change_for_market(market_event=market_event, **self.acting(by))

    def new_code(self, market_event, old, new, first_day=None, by=None):
        where = {"contract": market_event.contracts().get(code=old), "market_event": fresh(market_event)}
        name_successor(**where, code=new, first_day=first_day and day(first_day), **self.acting(by))

    def notice(self, market_event, kind="final"):
        return market_event.notices.filter(kind=kind).order_by("pk").last()

    def submit(self, notice, by=None):
        return submit_notice(notice=notice, **self.acting(by))

    def announce(self, market_event):
        return self.approve(self.submit(self.notice(market_event, "first")))

    def close(self, listing, on, price, by=None):
        return enter_close(listing=listing, day=day(str(on)), price=Decimal(price), confirmed=True, **self.acting(by))

    def cum_price(self, market_event, price, by=None):
        return self.close(market_event.listing(), market_event.cum_day, price, by)

    def settle(self, market_event, by=None, **quotes):
        """Enter the settlement prices that the series were listed with, or the given ones instead."""
        known = {**self._quotes, **{self.series[name].pk: quote for name, quote in quotes.items()}}
        for contract in market_event.contracts():
            own = {key: known[key] for key in contract.series.values_list("pk", flat=True) if key in known}
            record_settlements(contract=contract, day=market_event.settlement_day, quotes=own, **self.acting(by))

    def after_the_close(self, market_event):
        market_event.refresh_from_db()
        self.now = market_event.due_at + timedelta(minutes=10)

    def advance(self, market_event):
        advance(market_event=market_event, now=self.now)
        market_event.refresh_from_db()
        return self.notice(market_event)

    def waiting(self, market_event):
        self.advance(market_event)
        return [wait["message"] for wait in market_event.waiting_for]

    def run_evening(self, market_event, cum_price=None):
        self.after_the_close(market_event)
        self.settle(market_event)
        if price := cum_price or self._cum_prices.get(market_event.event.company_id):
            self.cum_price(market_event, price)
        return self.advance(market_event)

    def approve(self, notice, by=None):
        """Approve the revision that `notice` was loaded with, acknowledging its warnings."""
        notice = as_of_now(notice, self.now)
        codes = [warning["code"] for warning in notice.current.warnings]
        acting = self.acting(by or self.approver)
        return approve_notice(notice=notice, revision=notice.current.number, acknowledged=codes, **acting)

    def issue(self, notice):
        """Submit the notice if it is a draft, approve it and publish it."""
        notice = self.submit(notice) if notice.state == "draft" else notice
        return self.publish(self.approve(notice))

    def instructions(self, market_event, system="trading"):
        """Such as "2015-05-21 KN1 cancel_orders", for those that stand."""
        standing = market_event.instructions.standing().filter(system=system)
        return {f"{instruction.effective_on} {instruction.contract} {instruction.kind}" for instruction in standing}

    def home(self, user=None):
        with time_machine.travel(self.now, tick=False):
            return page_text(self.browser(user or self.analyst).get("/admin/"))

    def publish(self, notice):
        publish_notice(notice=notice, now=self.now)
        return Notice.objects.get(pk=notice.pk)

    def terms(self, series, on="2099-01-01"):
        """Such as "6.27 x 102 v0", without the strike for a future."""
        terms = SeriesTerms.objects.on(day(on)).get(series=self.series[series])
        strike = "" if terms.strike is None else f"{terms.shown_strike} x "
        return f"{strike}{terms.shown_lot} v{terms.version}"
