"""The demo's staff, doing what a desk does at the times it is told."""

from dataclasses import dataclass
from datetime import date, datetime, timedelta
from decimal import Decimal
from typing import Any

from contracts.models import Company, Contract, Listing, Market, Member, Position, Settlement, User
from contracts.queries.calendars import exchange_calendar
from contracts.services.positions import Holding, record_positions
from contracts.services.prices import Quote, record_settlements
from contracts.services.records import save_record
from contracts.services.series import NewSeries, list_series
from events.inputs.gathering import affected_terms
from events.models import MarketEvent
from events.services.decisions import name_successor
from events.services.prices import enter_close

from ..models import Notice
from ..services.approval import approve_notice
from ..services.cum_close import advance
from ..services.drafting import change_for_market, keep_number, submit_notice
from ..services.publishing import publish_notice
from . import chains

MINUTE = timedelta(minutes=1)


@dataclass(frozen=True)
class Desk:
    analyst: User
    approver: User

    def company(self, name: str, isin: str, now: datetime) -> Company:
        known = Company.objects.filter(isin=isin).first()
        return known or save_record(record=Company(name=name, isin=isin), actor=self.analyst, now=now)

    def listing(self, company: Company, market_code: str, now: datetime, **source: str) -> Listing:
        market = Market.objects.get(code=market_code)
        known = company.listings.filter(market=market).first()
        return known or save_record(
            record=Listing(company=company, market=market, **source), actor=self.analyst, now=now
        )

    def contract(self, listing: Listing, series: list[NewSeries], now: datetime, **fields: Any) -> None:
        where = {"company": listing.company, "market": listing.market}
        fields.setdefault("settlement", Contract.usual_settlement(fields["kind"]))
        known = Contract.objects.filter(code=fields["code"], **where).first()
        contract = known or save_record(record=Contract(**where, **fields), actor=self.analyst, now=now)
        list_series(contract=contract, series=series, listed_on=listing.last_ex_date, actor=self.analyst, now=now)

    def close(self, listing: Listing, day: date, price: Decimal, now: datetime) -> None:
        enter_close(listing=listing, day=day, price=price, actor=self.analyst, now=now)

    def recent_close(self, listing: Listing, price: Decimal, now: datetime) -> None:
        self.close(listing, exchange_calendar(listing.exchange).before(now.date()), price, now)

    def new_codes(self, market_event: MarketEvent, codes: dict[str, str], now: datetime) -> None:
        for contract in market_event.contracts().filter(code__in=codes):
            where: dict[str, Any] = {"contract": contract, "market_event": market_event}
            name_successor(**where, code=codes[contract.code], first_day=None, actor=self.analyst, now=now)

    def word(self, market_event: MarketEvent, now: datetime, *, condition_wording: str) -> None:
        market_event.condition_wording = condition_wording
        change_for_market(market_event=market_event, actor=self.analyst, now=now)

    def announce(self, market_event: MarketEvent, now: datetime, number: str = "") -> None:
        notice = market_event.notices.get(kind=Notice.Kind.FIRST)
        keep_number(notice=notice, number=number, actor=self.analyst, now=now)
        self.approve(submit_notice(notice=notice, actor=self.analyst, now=now), now + 12 * MINUTE)

    def settle(
        self, market_event: MarketEvent, quotes: dict[tuple[str, NewSeries], Quote], day: date, now: datetime
    ) -> None:
        for contract in market_event.contracts():
            by_id = {}
            for terms in affected_terms(market_event).filter(series__contract=contract).select_related("series"):
                series = terms.series
                key = NewSeries(
                    series.expiry, series.type, terms.strike, terms.lot_size, terms.version, series.flex, series.lepo
                )
                by_id[series.pk] = quotes.get((contract.code, key), Quote())
            record_settlements(contract=contract, day=day, quotes=by_id, actor=self.analyst, now=now)

    def carry_out(self, market_event: MarketEvent, listed: dict[str, list[NewSeries]], price: Decimal) -> None:
        """The whole evening, with the series priced on a share at `price`."""
        day, evening = market_event.settlement_day, market_event.due_at + 20 * MINUTE
        quotes = {(code, new): chains.quote(new, price, day) for code, series in listed.items() for new in series}
        self.settle(market_event, quotes, day, evening)
        self.share_out_open_interest(market_event, day, evening)
        self.finish(market_event, evening)

    def finish(self, market_event: MarketEvent, now: datetime) -> None:
        advance(market_event=market_event, now=now)
        self.approve(market_event.notices.get(kind=Notice.Kind.FINAL), now + 9 * MINUTE)

    def approve(self, notice: Notice, now: datetime) -> None:
        revision = notice.current
        codes = [warning["code"] for warning in revision.warnings]
        approve_notice(notice=notice, revision=revision.number, acknowledged=codes, actor=self.approver, now=now)
        publish_notice(notice=notice, now=now)

    def share_out_open_interest(self, market_event: MarketEvent, day: date, now: datetime) -> None:
        """What one firm is long, the other is short."""
        accounts = Position.Account.values
        for contract in market_event.contracts():
            held = Settlement.objects.filter(series__contract=contract, day=day, open_interest__gt=0).order_by("series")
            for side, member in enumerate(Member.objects.order_by("code")):
                holdings = {}
                for place, (series_id, size) in enumerate(held.values_list("series_id", "open_interest")):
                    is_long = (place // 2 + side) % 2
                    holdings[series_id, accounts[(place + side) % 3]] = (
                        Holding(long=size or 0) if is_long else Holding(short=size or 0)
                    )
                record_positions(
                    member=member, contract=contract, day=day, holdings=holdings, actor=self.analyst, now=now
                )
