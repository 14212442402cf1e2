"""Ready-made markets. They hold the rules and the form of a notice; contacts and policies are the operator's."""

from datetime import date, datetime, time
from typing import Any, NamedTuple

from django.db import transaction

from contracts.models import Market, RulebookEdition, User
from contracts.services.records import save_record


class ReadyMarket(NamedTuple):
    fields: dict[str, Any]
    editions: dict[str, date]

    def worded(self, wording: dict[str, str]) -> "ReadyMarket":
        return ReadyMarket({**self.fields, **wording}, self.editions)


_EURONEXT = {"euronext-2015": date(2009, 1, 1), "euronext-2023": date(2023, 1, 1)}
READY_MARKETS = {
    "paris": ReadyMarket(
        {"code": "PAR", "name": "Paris (Euronext rules)", "calendar": "XPAR", "block_trade_cutoff": True}, _EURONEXT
    ),
    "amsterdam": ReadyMarket(
        {"code": "AMS", "name": "Amsterdam (Euronext rules)", "calendar": "XAMS", "futures": "new_if_above"}, _EURONEXT
    ),
    "eurex": ReadyMarket(
        {
            "code": "FRA",
            "name": "Frankfurt (Eurex-Regeln)",
            "calendar": "XEUR",
            "futures": "successor",
            "language": "de",
            "style": "eurex",
            "number_pattern": "{nnn}/{yy}",
        },
        {"eurex-2015": date(2009, 1, 1), "eurex-2025": date(2025, 11, 14)},
    ),
    "occ": ReadyMarket(
        {
            "code": "CHI",
            "name": "Chicago (OCC rules)",
            "calendar": "XNYS",
            "close_time": time(16),
            "currency": "USD",
            "number_pattern": "US{yy}-{nnnn}",
        },
        {"occ-2010": date(2010, 1, 1)},
    ),
    "asx": ReadyMarket(
        {
            "code": "SYD",
            "name": "Sydney (ASX rules)",
            "calendar": "XASX",
            "close_time": time(16),
            "currency": "AUD",
            "price_name": "vwap",
            "expiry_days": "asx",
            "number_pattern": "AU{yy}-{nnnn}",
        },
        {"asx-2011": date(2011, 1, 1)},
    ),
    "nse": ReadyMarket(
        {
            "code": "MUM",
            "name": "Mumbai (NSE rules)",
            "calendar": "XNSE",
            "close_time": time(15, 30),
            "currency": "INR",
            "expiry_days": "nse",
            "has_ticks": True,
            "number_pattern": "IN{yy}-{nnnn}",
        },
        {"nse-2018": date(2018, 1, 1)},
    ),
    "ice": ReadyMarket(
        {
            "code": "LON",
            "name": "London (ICE rules)",
            "calendar": "XLON",
            "close_time": time(16, 30),
            "currency": "GBX",
            "number_pattern": "UK{yy}-{nnnn}",
        },
        {"ice-2019": date(2019, 1, 1)},
    ),
}


@transaction.atomic
def add_ready_market(*, ready: ReadyMarket, actor: User, now: datetime) -> Market:
    market = save_record(record=Market(**ready.fields), actor=actor, now=now)
    for rulebook, applies_from in ready.editions.items():
        edition = RulebookEdition(market=market, rulebook=rulebook, applies_from=applies_from)
        save_record(record=edition, actor=actor, now=now)
    return market
