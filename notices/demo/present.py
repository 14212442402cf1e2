"""Made-up companies around today: one to approve, one waiting for its cum price, one coming next week."""

from dataclasses import dataclass, field
from datetime import date, datetime, timedelta
from decimal import Decimal

from contracts.models import Listing
from contracts.queries.calendars import ONE_DAY, exchange_calendar, market_calendar
from events.checks.circumstances import STAGED
from events.inputs.key_dates import schedule_for
from events.models import Event, MarketEvent
from events.services.application import record_outcome

from ..services.cum_close import advance
from ..services.drafting import enter_event
from ..services.publishing import lacking_draft_pdf, render_draft
from . import chains
from .desk import Desk


@dataclass(frozen=True)
class Plot:
    name: str
    market: str
    exchange: str
    option: str
    future: str
    price: Decimal
    strike_step: Decimal
    terms: list[dict[str, str]]
    new_codes: dict[str, str] = field(default_factory=dict)


def _dividends(ordinary: str, special: str) -> list[dict[str, str]]:
    return [{"kind": "ordinary_dividend", "amount": ordinary}, {"kind": "special_dividend", "amount": special}]


TO_APPROVE = Plot(
    "Aldermoor Brewing NV",
    "AMS",
    "XAMS",
    "ALB",
    "AB6",
    Decimal("42.18"),
    Decimal(2),
    _dividends("0.85", "2.40"),
    {"AB6": "AB7"},
)
WAITING = Plot(
    "Verlune Optique SA", "PAR", "XPAR", "VO1", "VO6", Decimal("24.60"), Decimal(1), _dividends("0.40", "1.20")
)
_RIGHTS = [{"kind": "rights_issue", "new_shares": "2", "per_held": "7", "subscription_price": "58.00"}]
COMING = Plot(
    "Norrfeld Maschinenbau AG", "FRA", "XETR", "NFM", "NFMF", Decimal("86.40"), Decimal(4), _RIGHTS, {"NFMF": "NFMG"}
)


def stage_current_events(desk: Desk, now: datetime) -> None:
    announced = now - timedelta(days=21)
    for serial, plot in enumerate((TO_APPROVE, WAITING, COMING), 1):
        company = desk.company(plot.name, chains.made_up_isin(serial), announced)
        listing = desk.listing(company, plot.market, announced, exchange=plot.exchange)
        ex_date = _next_week(listing, now) if plot is COMING else _after_last_close(listing, now)
        market_event = _announce(desk, plot, listing, ex_date, announced + timedelta(hours=serial))
        if plot is COMING:
            calendar = market_calendar(listing.market)
            desk.recent_close(listing, plot.price, now)
            _price_and_hold(desk, plot, market_event, calendar.before(calendar.local_day(now)), now)
        else:
            _run_the_evening(desk, plot, market_event, now)
    for notice in lacking_draft_pdf():
        render_draft(notice=notice, now=now)


def _after_last_close(listing: Listing, now: datetime) -> date:
    calendar = market_calendar(listing.market)
    ex_date = calendar.after(calendar.local_day(now))
    while schedule_for(listing, ex_date).due_at > now:
        ex_date = calendar.before(ex_date)
    return ex_date


def _next_week(listing: Listing, now: datetime) -> date:
    calendar = exchange_calendar(listing.exchange)
    today = calendar.local_day(now)
    return calendar.after(today + (8 - today.weekday()) * ONE_DAY)


def _announce(desk: Desk, plot: Plot, listing: Listing, ex_date: date, now: datetime) -> MarketEvent:
    desk.contract(listing, chains.options(ex_date, plot.price, plot.strike_step), now, code=plot.option, kind="option")
    desk.contract(listing, chains.futures(ex_date), now, code=plot.future, kind="future")
    desk.recent_close(listing, plot.price - Decimal("0.85"), now)
    event = Event(company=listing.company, announced_on=now.date(), ex_date=ex_date, terms=plot.terms)
    event.source = "the company's press release" if listing.market.language == "en" else "Ad-hoc-Mitteilung"
    market_event = enter_event(event=event, actor=desk.analyst, now=now).markets.get()
    desk.new_codes(market_event, plot.new_codes, now)
    desk.announce(market_event, now)
    return market_event


def _run_the_evening(desk: Desk, plot: Plot, market_event: MarketEvent, now: datetime) -> None:
    listing = market_event.listing()
    desk.close(
        listing, exchange_calendar(listing.exchange).before(market_event.cum_day), plot.price - Decimal("0.14"), now
    )
    _price_and_hold(desk, plot, market_event, market_event.settlement_day, now)
    if plot is TO_APPROVE:
        desk.close(listing, market_event.cum_day, plot.price, now)
    if now >= market_event.opens_at:
        summary = "The demo set up this evening after the market had opened"
        record_outcome(market_event, STAGED, summary, None, now, None, None)
    advance(market_event=market_event, now=now)


def _price_and_hold(desk: Desk, plot: Plot, market_event: MarketEvent, day: date, now: datetime) -> None:
    ex_date = market_event.ex_date
    listed = {plot.option: chains.options(ex_date, plot.price, plot.strike_step), plot.future: chains.futures(ex_date)}
    ex_price = plot.price - Decimal(plot.terms[0].get("amount", 0))
    quotes = {(code, new): chains.quote(new, ex_price, day) for code, series in listed.items() for new in series}
    desk.settle(market_event, quotes, day, now)
    desk.share_out_open_interest(market_event, day, now)
