"""A made-up company under Eurex's and OCC's rules, which consolidates 7 shares into 1.

The one multiplies strikes and shrinks the lot. The other leaves both, and changes the deliverable and the symbol.
"""

from datetime import datetime, timedelta
from decimal import Decimal

from contracts.queries.calendars import exchange_calendar
from events.models import Event

from ..services.drafting import enter_event
from . import chains
from .desk import Desk
from .takeovers import days_back

# By market: where the share's price comes from, in which currency, that price, and the option's code.
LISTINGS = {"FRA": ("XETR", "EUR", Decimal("6.14"), "CVR"), "CHI": ("XNYS", "USD", Decimal("6.69"), "CORV")}


def stage_event_on_two_venues(desk: Desk, now: datetime) -> None:
    announced = now - timedelta(days=45)
    company = desk.company("Corvessa Semiconductor NV", chains.made_up_isin(7), announced)
    listings = {
        market: desk.listing(company, market, announced, exchange=exchange, currency=currency)
        for market, (exchange, currency, _, _) in LISTINGS.items()
    }
    ex_date = days_back(listings["FRA"], now, 10)
    while not exchange_calendar("XNYS").is_open(ex_date):
        ex_date = exchange_calendar("XETR").before(ex_date)
    chain = {code: chains.options(ex_date, price, Decimal("0.5")) for _, _, price, code in LISTINGS.values()}
    for market, (_, _, price, code) in LISTINGS.items():
        desk.contract(listings[market], chain[code], announced, code=code, kind="option")
        desk.recent_close(listings[market], price - Decimal("0.11"), announced)
    terms = [{"kind": "consolidation", "shares_before": "7", "shares_after": "1"}]
    event = Event(company=company, announced_on=announced.date(), ex_date=ex_date, terms=terms)
    for market_event in enter_event(event=event, actor=desk.analyst, now=announced).markets.order_by("due_at"):
        _, _, price, code = LISTINGS[market_event.market.code]
        desk.new_codes(market_event, {"CORV": "CORV1"}, announced)
        desk.announce(market_event, announced)
        desk.close(market_event.listing(), market_event.cum_day, price, market_event.due_at)
        desk.carry_out(market_event, {code: chain[code]}, price)
