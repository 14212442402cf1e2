"""Real events, replayed on their own dates.

The dividends, companies and notice numbers are real, and so are KPN's cum prices, strikes and lots, which
Eurex published. Other prices and series, KPN's expiries and first dates, and the codes HT7 and UT7 are made up.
"""

import json
from collections.abc import Callable
from datetime import UTC, date, datetime, time
from decimal import Decimal
from pathlib import Path
from typing import Any

from contracts.progress.reporting import tracked
from contracts.services.prices import Quote
from contracts.services.series import NewSeries
from events.models import Event, MarketEvent
from events.services.events import record_condition_met, save_market_event

from ..services.drafting import enter_event
from .desk import MINUTE, Desk


def replay_past_events(desk: Desk) -> None:
    """All steps in the order of their times, so that numbers and the audit trail run as they would have."""
    stories = [_Story(desk, facts) for facts in json.loads(Path(__file__).with_name("past_events.json").read_bytes())]
    steps = sorted((step for story in stories for step in story.steps()), key=lambda timed_step: timed_step[0])
    for now, step in tracked("Replaying past events", steps):
        step(now)


def _at(day: str, hour: int) -> datetime:
    return datetime.combine(date.fromisoformat(day), time(hour), UTC)


def _series(row: dict[str, Any]) -> NewSeries:
    strike = Decimal(row["strike"]) if "strike" in row else None
    traits = (row.get("version", 0), row.get("flex", False), row.get("lepo", False))
    return NewSeries(date.fromisoformat(row["expiry"]), row.get("type", ""), strike, Decimal(row["lot_size"]), *traits)


class _Story:
    def __init__(self, desk: Desk, facts: dict[str, Any]) -> None:
        self.desk, self.facts = desk, facts
        self.event = Event(
            announced_on=date.fromisoformat(facts["announced_on"]),
            ex_date=date.fromisoformat(facts["ex_date"]),
            terms=facts["terms"],
            source=facts.get("source", ""),
            condition=facts.get("condition", ""),
        )

    def steps(self) -> list[tuple[datetime, Callable[[datetime], None]]]:
        days = sorted({market["issue_date"] for market in self.facts["markets"]})
        ex_morning = _at(self.facts["ex_date"], 0)
        return [
            (_at(days[0], 8), self.enter),
            *((_at(day, 13), self.announce) for day in days),
            (ex_morning, self.adjust),
        ]

    def enter(self, now: datetime) -> None:
        desk, facts = self.desk, self.facts
        self.event.company = desk.company(facts["company"], facts["isin"], now)
        for market in facts["markets"]:
            source = {name: market[name] for name in ("exchange", "price_name")}
            listing = desk.listing(self.event.company, market["market"], now, **source)
            desk.recent_close(listing, Decimal(facts["recent_close"]), now)
            for contract in market["contracts"]:
                fields = {
                    "code": contract["code"],
                    "kind": contract["kind"],
                    "standard_lot": Decimal(contract["standard_lot"]),
                }
                desk.contract(listing, [_series(row) for row in contract["series"]], now, **fields)
        enter_event(event=self.event, actor=desk.analyst, now=now)
        for market, market_event in self._markets():
            market_event.condition_wording = market.get("condition_wording", "")
            market_event.source_wording = market.get("source_wording", "")
            market_event.remarks = market.get("remarks", "")
            save_market_event(market_event=market_event, actor=desk.analyst, now=now)
            desk.new_codes(market_event, market.get("new_codes", {}), now)

    def announce(self, now: datetime) -> None:
        for market, market_event in self._markets():
            if market["issue_date"] == str(now.date()):
                self.desk.recent_close(market_event.listing(), Decimal(self.facts["recent_close"]), now)
                self.desk.announce(market_event, now, market["number"])

    def adjust(self, _: datetime) -> None:
        """The evening before the ex date. Its time is known only once the event is entered."""
        desk = self.desk
        now = max(market_event.due_at for _market, market_event in self._markets()) + 10 * MINUTE
        if self.event.condition:
            record_condition_met(event=self.event, actor=desk.analyst, now=now)
        for market, market_event in self._markets():
            quotes = {
                (contract["code"], _series(row)): Quote(Decimal(row["settlement_price"]), row["open_interest"])
                for contract in market["contracts"]
                for row in contract["series"]
                if "settlement_price" in row
            }
            desk.settle(market_event, quotes, market_event.settlement_day, now)
            desk.share_out_open_interest(market_event, market_event.settlement_day, now)
            desk.close(market_event.listing(), market_event.cum_day, Decimal(self.facts["cum_price"]), now)
            desk.finish(market_event, now + MINUTE)

    def _markets(self) -> list[tuple[dict[str, Any], MarketEvent]]:
        return [(market, self.event.markets.get(market__code=market["market"])) for market in self.facts["markets"]]
