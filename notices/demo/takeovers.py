"""Made-up companies whose events have no ratio: a spin-off and a cash takeover, both just carried out."""

from datetime import date, datetime, timedelta
from decimal import Decimal
from fractions import Fraction

from contracts.models import Listing
from contracts.queries.calendars import exchange_calendar, market_calendar
from contracts.services.prices import Quote
from contracts.services.series import NewSeries
from events.calculation import request as calculation
from events.calculation.rounding import CENTS
from events.inputs.gathering import bare_request
from events.inputs.volatilities import window
from events.models import Event
from events.services.events import fresh

from ..models import Notice
from ..services.changes import declare_unconditional
from ..services.drafting import enter_event
from . import chains
from .desk import MINUTE, Desk

RATE = Decimal("0.025")


def stage_events_without_ratio(desk: Desk, now: datetime) -> None:
    _spin_off(desk, now)
    _takeover(desk, now)


def _listed(desk: Desk, name: str, serial: int, market: str, exchange: str, now: datetime) -> Listing:
    return desk.listing(desk.company(name, chains.made_up_isin(serial), now), market, now, exchange=exchange)


def days_back(listing: Listing, now: datetime, days: int) -> date:
    calendar = market_calendar(listing.market)
    return calendar.before(calendar.local_day(now) - timedelta(days=days))


def _spin_off(desk: Desk, now: datetime) -> None:
    announced, price = now - timedelta(days=40), Decimal("31.40")
    parent = _listed(desk, "Tessaline Industries SA", 4, "PAR", "XPAR", announced)
    child = _listed(desk, "Tessaline Aqua SA", 5, "PAR", "XPAR", announced)
    ex_date = days_back(parent, now, 6)
    listed = {"TS1": chains.options(ex_date, price, Decimal(2)), "TS6": chains.futures(ex_date)}
    desk.contract(parent, listed["TS1"], announced, code="TS1", kind="option")
    desk.contract(parent, listed["TS6"], announced, code="TS6", kind="future")
    desk.recent_close(parent, price - 1, announced)
    terms = [{"kind": "spin_off", "isin": child.company.isin, "shares": "1", "per_held": "8"}]
    event = Event(company=parent.company, announced_on=announced.date(), ex_date=ex_date, terms=terms)
    market_event = enter_event(event=event, actor=desk.analyst, now=announced).markets.get()
    desk.new_codes(market_event, {"TS1": "TS2", "TS6": "TS7"}, announced)
    desk.announce(market_event, announced)
    desk.close(parent, market_event.cum_day, price, market_event.due_at + 15 * MINUTE)
    desk.carry_out(market_event, listed, price)
    for listing, close in ((parent, "28.65"), (child, "22.30")):
        desk.recent_close(listing, Decimal(close), now)


def _takeover(desk: Desk, now: datetime) -> None:
    announced, price, offer = now - timedelta(days=60), Decimal("52.00"), Decimal("64.00")
    listing = _listed(desk, "Halvenau Logistik AG", 6, "FRA", "XETR", announced)
    ex_date = days_back(listing, now, 3)
    listed = {"HVN": chains.options(ex_date, price + 4, Decimal(2)), "HVNF": chains.futures(ex_date)}
    desk.contract(listing, listed["HVN"], announced, code="HVN", kind="option")
    desk.contract(listing, listed["HVNF"], announced, code="HVNF", kind="future")
    dividend = (ex_date + timedelta(days=140), Decimal("1.30"))
    expected = [{"ex_date": str(dividend[0]), "amount": str(dividend[1])}]
    event = Event(
        company=listing.company,
        announced_on=announced.date(),
        terms=[{"kind": "cash_offer", "price": str(offer), "rate": str(RATE), "dividends": expected}],
        condition="acceptance for at least 75% of the shares",
    )
    market_event = enter_event(event=event, actor=desk.analyst, now=announced).markets.get()
    desk.word(market_event, announced, condition_wording="Annahme für mindestens 75 % der Aktien")
    for place, day in enumerate(window(market_event, bare_request(market_event, listing))):
        close = price + Decimal(place * 7 % 5 - 2) / 5
        if exchange_calendar(listing.exchange).is_open(day):
            desk.close(listing, day, close, announced)
        desk.settle(market_event, _modelled("HVN", listed["HVN"], close, day, dividend), day, announced)
    desk.announce(market_event, announced)
    declared = now - timedelta(days=14)
    declare_unconditional(event=event, ex_date=ex_date, actor=desk.analyst, now=declared)
    desk.approve(market_event.notices.get(kind=Notice.Kind.UPDATE), declared + 10 * MINUTE)
    desk.carry_out(fresh(market_event), listed, offer - Decimal("0.15"))


def _modelled(
    code: str, series: list[NewSeries], close: Decimal, day: date, dividend: tuple[date, Decimal]
) -> dict[tuple[str, NewSeries], Quote]:
    """Prices on a smile that falls with the strike."""
    from events.calculation.pricing.model import Setting, fair_values  # NumPy is imported only where it is needed

    rows = tuple(
        calculation.Series(
            "",
            new.lot_size,
            new.strike,
            new.expiry,
            new.type,
            volatility=Decimal("0.27") + (close - (new.strike or 0)) / 400,
        )
        for new in series
    )
    setting = Setting(RATE, [(dividend[0], Fraction(dividend[1]))], 100)
    values = fair_values(calculation.Contract(code, calculation.OPTION, rows), Fraction(close), day, setting)
    return {(code, new): Quote(CENTS.fraction(value)) for new, value in zip(series, values, strict=True)}
