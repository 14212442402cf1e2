"""The trading venues that a title, a note or an ignored cell names, each by its market identifier code."""

import re

from ..reference.exchanges import EXCHANGES
from .words import unaccented

# A venue whose prices no market takes, such as a multilateral trading facility.
ELSEWHERE = "elsewhere"
_NAMES = {
    "XPAR": "paris, parijs, alxp, xmli, xmon",
    "XAMS": "amsterdam, xeue",
    "XBRU": "brussels, bruxelles, brussel, xbrd",
    "XLIS": "lisbon, lisbonne, lissabon",
    "XDUB": "dublin, xmsm",
    "XMIL": "milan, milano, mailand, milaan, mtaa, idem, xdmi",
    "XOSL": "oslo",
    "XLON": "london, londres, londen, lse, ifll, iflo",
    "XSWX": "six swiss, swx, zurich, xvtx",
    "XNYS": "nyse, new york",
    "XASX": "asx, sydney",
    "XNSE": "nse",
    "XBOM": "bse",
    "XMAD": "madrid, meff",
    "XWBO": "wien, vienna, vienne, wenen",
    "XSTO": "stockholm",
    "XHEL": "helsinki",
    "XCSE": "copenhagen, kopenhagen, copenhague",
    "XETR": "xeta",
    "XFRA": "boerse frankfurt, frankfurt floor, parkett, fraa",
    ELSEWHERE: (
        "tradegate, xgat, tgat, gettex, lang schwarz, lang und schwarz, ls exchange, quotrix, stuttgart, xstu, "
        "munchen, muenchen, munich, xmun, dusseldorf, duesseldorf, xdus, hamburg, xham, hannover, berlin, xber, "
        "equiduct, cboe, ceux, "
        "chi x, chix, bats, turquoise, trqx, tqex, aquis, aqxe, aqeu, eurotlx, etlx, bgem, global equity market, "
        "otc, ausserborslich, off exchange, hors bourse"
    ),
}
# Names that several venues share. They count only where no one venue is named.
_GROUPS = {
    "euronext": {"XPAR", "XAMS", "XBRU", "XLIS", "XDUB", "XMIL", "XOSL"},
    "nasdaq": {"XNAS", "XSTO", "XHEL", "XCSE"},
    "deutsche borse": {"XETR", "XFRA", "XEUR"},
    "deutsche boerse": {"XETR", "XFRA", "XEUR"},
    "frankfurt": {"XETR", "XFRA", "XEUR"},
    "francfort": {"XETR", "XFRA", "XEUR"},
}
# Bloomberg's codes for an exchange, or for all those of a country, as in "SAP GY Equity".
_TICKER = re.compile(r"\S+ ([A-Z]{2}) EQUITY")
_TICKER_CODES = {
    "XPAR": "FP",
    "XAMS": "NA",
    "XBRU": "BB",
    "XLIS": "PL",
    "XDUB": "ID",
    "XMIL": "IM",
    "XOSL": "NO",
    "XLON": "LN",
    "XSWX": "SW SE VX",
    "XNYS": "US UN",
    "XNAS": "US UW UQ",
    "XASX": "AU AT",
    "XNSE": "IN IS",
    "XBOM": "IN IB",
    "ARCX": "US UP",
    "XASE": "US UA",
    "XMAD": "SM SQ",
    "XWBO": "AV",
    "XSTO": "SS",
    "XHEL": "FH",
    "XCSE": "DC",
    "XETR": "GR GY",
    "XFRA": "GR GF",
    ELSEWHERE: "GS GM GD GH GB TH EB IX TQ",
}
_OUT_OF_HOURS = re.compile(
    r"\b(?:after ?(?:hours?|market)|(?:pre|post) ?market|extended (?:hours|trading)"
    r"|(?:late|evening) (?:trading|session)"
    r"|(?:nach|vor)bo?e?rs\w+|spa?e?thandel|abendhandel|(?:apres|avant) bourse|hors seance|(?:na|voor)beurs\w*"
    r"|avondhandel|mtah)\b"
)


def _plain(text: str) -> str:
    return " ".join(re.findall(r"[^\W_]+", unaccented(text[:500])))


_CODES = {_plain(name): code for code, own in EXCHANGES.items() for name in (code, own) if _plain(name) not in _GROUPS}
_CODES |= {_plain(name): code for code, names in _NAMES.items() for name in names.split(",")}
_ANY_NAME = re.compile(rf"\b(?:{'|'.join(sorted([*_CODES, *_GROUPS], key=len, reverse=True))})\b")


def venues_in(text: str) -> set[str]:
    names = _ANY_NAME.findall(_plain(text))
    named = {_CODES[name] for name in names if name in _CODES}
    return named or {code for name in names for code in _GROUPS[name]}


def venues_in_cell(text: str, *, is_a_venue: bool) -> set[str]:
    """Unless the heading says that the cell `is_a_venue`, it must hold nothing else: "Aéroports de Paris" is none."""
    if is_out_of_hours(text):
        return {ELSEWHERE}
    if not is_a_venue:
        return set() if _ANY_NAME.sub("", _plain(text)).strip() else venues_in(text)
    if _plain(text) == "frankfurt":  # in a list of venues, this is the floor as against Xetra
        return {"XFRA"}
    is_a_code = re.fullmatch("X[A-Z]{3}", text)
    return venues_in(text) or ({ELSEWHERE} if is_a_code else set())


def venues_of_ticker(text: str) -> set[str]:
    ticker = _TICKER.fullmatch(text.upper())
    return {venue for venue, codes in _TICKER_CODES.items() if ticker[1] in codes.split()} if ticker else set()


def is_out_of_hours(text: str) -> bool:
    return bool(_OUT_OF_HOURS.search(_plain(text)))
