"""Made-up companies for events without a ratio."""

from datetime import date
from decimal import Decimal

from stdnum import isin

from contracts.queries.calendars import market_calendar
from contracts.services.prices import Quote, record_settlements
from events.models import Event
from notices.services.changes import declare_unconditional
from notices.services.drafting import enter_event
from tests.support.quantlib import finite_difference_value

OLD, NEW, BIDDER = (f"QS000TEST0{serial}" + isin.calc_check_digit(f"QS000TEST0{serial}") for serial in (1, 2, 3))
EXPIRY = "2026-12-18"
ANNOUNCED = date(2026, 3, 2)
DIVIDEND = (date(2026, 9, 14), 1.5)


def old_company(desk, market="PAR"):
    """Old SA at 40, with options OL1 and futures OL6. New SA and Bidder SA have a price source and no contracts."""
    desk.at(f"{ANNOUNCED} 10:00")
    listing = desk.listing(market, "Old SA", OLD)
    desk.others = {"new": desk.listing(market, "New SA", NEW), "bidder": desk.listing(market, "Bidder SA", BIDDER)}
    held = {"expiry": EXPIRY, "open_interest": 10}
    options = [
        {"id": f"{type_}{strike}", "type": type_, "strike": str(strike), "settlement_price": "3", **held}
        for type_, strike in (("C", 36), ("C", 40), ("C", 44), ("P", 40), ("P", 90))
    ]
    desk.contract(listing, "OL1", series=options)
    desk.contract(listing, "OL6", "future", [{"id": "F", "settlement_price": "49.50", **held}])
    return listing


def ten_days_of_prices(desk, listing, by=None):
    """QuantLib's prices at 30% for the 36 call, 26% for the 44 call and 28% for the 40 put.

    The 40 call has none, and the 90 put is at its intrinsic value.
    """
    calendar, day = market_calendar(listing.market), ANNOUNCED
    for _ in range(10):
        day = calendar.before(day)
        desk.close(listing, day, "40")
        quotes = {desk.series["P90"].pk: Quote(Decimal(50))}
        for name, volatility in (("C36", 0.30), ("C44", 0.26), ("P40", 0.28)):
            price = finite_difference_value(
                day, 40, 0.02, [DIVIDEND], date.fromisoformat(EXPIRY), name[0], int(name[1:]), volatility
            )
            quotes[desk.series[name].pk] = Quote(Decimal(f"{price:.4f}"))
        record_settlements(contract=desk.series["C36"].contract, day=day, quotes=quotes, **desk.acting(by))


VALUATION = {"rate": "0.02", "dividends": [{"ex_date": str(DIVIDEND[0]), "amount": "1.50"}]}
CASH_OFFER = {"kind": "cash_offer", "price": "50", **VALUATION}
SPIN_OFF = {"kind": "spin_off", "isin": NEW, "shares": "1", "per_held": "10"}


def share_offer(before, after, **more):
    return {"kind": "share_exchange", "shares_before": str(before), "shares_after": str(after), "isin": BIDDER, **more}


def carry_out(desk, market_event, cum_price=None, **new_codes):
    """From its draft to its published final notice."""
    for old, new in new_codes.items():
        desk.new_code(market_event, old, new)
    desk.issue(desk.notice(market_event, "first"))
    final = desk.run_evening(market_event, cum_price)
    assert final.state == "submitted", market_event.waiting_for
    published = desk.issue(final)
    market_event.refresh_from_db()
    return published


def conditional(desk, listing, part):
    event = Event(company=listing.company, announced_on=ANNOUNCED, terms=[part])
    return enter_event(event=event, **desk.acting()).markets.get()


def declare(desk, market_event, ex_date="2026-06-09"):
    declare_unconditional(event=market_event.event, ex_date=date.fromisoformat(ex_date), **desk.acting())
    return desk.issue(desk.notice(market_event, "update"))
