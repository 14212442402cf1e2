"""The columns that say where a share price comes from."""

from contracts.files.columns import Column, Holds, one_of
from contracts.models.companies import PriceName
from contracts.reference.exchanges import EXCHANGES

_PLACES = {
    "XPAR": "paris",
    "XAMS": "amsterdam",
    "XBRU": "brussels",
    "XMIL": "milan, mtaa",
    "XLON": "london, lse",
    "XSWX": "six",
    "XNYS": "nyse",
    "XASX": "asx",
    "XNSE": "nse",
    "XBOM": "bse",
}

EXCHANGE = Column(
    "exchange",
    Holds.TEXT,
    "The stock exchange of the share price, such as XPAR",
    "mic, price source, stock exchange, bourse, place de cotation, börse, boerse, handelsplatz, beurs",
    "venue, place",
    refine=one_of(
        {code: f"{code}, {name}, {_PLACES.get(code, code)}" for code, name in EXCHANGES.items()},
        "a stock exchange's code, such as XPAR or XETR",
    ),
)
PRICE_NAME = Column(
    "price_name",
    Holds.TEXT,
    "Official close, reference close, closing auction or VWAP",
    "price type, type de cours, preisart, kursart, koerssoort",
    refine=one_of(
        {
            PriceName.OFFICIAL_CLOSE.value: "official close, official, offizieller schlusskurs",
            PriceName.REFERENCE_CLOSE.value: "reference close, reference, referenzschlusskurs",
            PriceName.CLOSING_AUCTION.value: (
                "closing auction, auction, schlussauktion, schlussauktionspreis, slotveiling"
            ),
            PriceName.VWAP.value: "vwap, volume-weighted average price",
        },
        "official close, reference close, closing auction or VWAP",
    ),
)
