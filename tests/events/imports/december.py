"""A small exchange on the evening of 21 December 2026, which the files in tests/files/field are about."""

from decimal import Decimal

from contracts.services.prices import record_closes
from tests.events.imports.samples import FILES
from tests.support.desk import day, ordinary, special

FIELD = FILES / "field"
ALDERMOOR, VERLUNE, NORRFELD = "QS000DEMO014", "QS000DEMO022", "QS000DEMO030"
_SHARES = [
    ("AMS", "Aldermoor Brewing NV", ALDERMOOR, "XAMS", {"2026-12-18": "42.04"}),
    ("PAR", "Verlune Optique SA", VERLUNE, "XPAR", {"2026-11-27": "23.75", "2026-12-18": "24.46"}),
    ("FRA", "Norrfeld Maschinenbau AG", NORRFELD, "XETR", {"2026-11-27": "85.55"}),
    ("PAR", "Tessaline Industries SA", "QS000DEMO048", "XPAR", {"2026-11-10": "30.4", "2026-12-11": "31.4"}),
    ("PAR", "Tessaline Aqua SA", "QS000DEMO055", "XPAR", {"2026-12-18": "22.3"}),
    ("FRA", "KPN NV", "NL0000009082", "XAMS", {}),
]


def set_up(desk):
    listings = {isin: desk.listing(market, name, isin, exchange) for market, name, isin, exchange, _ in _SHARES}
    desk.at("2018-05-09 10:00")
    desk.contract(listings["NL0000009082"], "KPNF", "future", [{"id": "kpn", "expiry": "2018-06-15"}])
    desk.enter(listings["NL0000009082"], "2018-05-25", special("0.013"))
    desk.at("2026-11-30 10:00")
    options = [
        {"id": f"{kind}{strike}", "expiry": "2027-01-15", "type": kind, "strike": strike}
        for kind in "CP"
        for strike in ("84", "88")
    ]
    desk.contract(listings[NORRFELD], "NFM", series=options)
    desk.contract(listings[NORRFELD], "NFMF", "future", [{"id": "future", "expiry": "2027-01-15"}])
    desk.contract(listings[VERLUNE], "VO1")
    desk.contract(listings[VERLUNE], "UT7", "future")
    desk.contract(listings[ALDERMOOR], "AB6", "future", [{"id": "aldermoor", "expiry": "2027-01-15"}])
    desk.enter(listings[ALDERMOOR], "2026-12-22", ordinary("0.85"), special("2.40"))
    desk.member_user("ALPHA")
    desk.at("2026-12-21 20:00")
    for _, _, isin, _, closes in _SHARES:
        prices = {day(on): Decimal(price) for on, price in closes.items()}
        record_closes(listing=listings[isin], prices=prices, **desk.acting())
