"""The currencies, ISINs and times of day that a title, a note or an ignored cell names."""

import re
from datetime import UTC, time, timedelta, timezone, tzinfo
from typing import NamedTuple
from zoneinfo import ZoneInfo

from stdnum import isin

from ..reference.currency_codes import KNOWN_CURRENCIES
from .words import unaccented

LONGEST = 500
# No contract is quoted in cents, so this agrees with no currency.
CENTS = "cents"
_DOLLARS = {"USD", "CAD", "AUD", "HKD", "NZD", "SGD"}
_SYMBOLS = {"€": {"EUR"}, "£": {"GBP"}, "$": _DOLLARS, "¥": {"JPY"}, "GBp": {"GBX"}, "GBx": {"GBX"}, "EUc": {CENTS}}
_CODE = re.compile(rf"(?<![A-Za-z])(?:{'|'.join(KNOWN_CURRENCIES)}|GB[px]|EUc)(?![A-Za-z])|[€£$¥]")
_NAMES = {
    re.compile(rf"\b(?:{names})\b"): codes
    for names, codes in {
        r"euros?(?! ?-?(?:stoxx|cent))": {"EUR"},
        r"pence|penny": {"GBX"},
        r"pounds?|(?<!pence )sterling|pfund|livres sterling|ponden": {"GBP"},
        r"dollars?": _DOLLARS,
        r"francs?|franken": {"CHF"},
        r"kronor|kroner|kronen|couronnes": {"SEK", "NOK", "DKK", "CZK", "ISK"},
        r"yen": {"JPY"},
        r"zlotys?": {"PLN"},
    }.items()
}
_IN_CENTS = re.compile(r"(?<!per )(?<!pour )\b(?:euro-?)?(?:cents?|centimes|centen|rappen)\b")
_ISIN = re.compile(r"(?<![A-Z0-9])[A-Z]{2}[A-Z0-9]{9}[0-9](?![A-Z0-9])")
_CLOCK = re.compile(
    r"(?<![\d:.+])(?P<hour>[01]?\d|2[0-3])(?::|h|u|\.(?=\d\d ?(?:uhr|uur)))(?P<minute>[0-5]\d)(?::[0-5]\d(?:[.,]\d+)?)?"
    r"(?!\d) ?(?P<half>[ap](?=\.?m\b))?(?P<offset>z\b|(?<! )[+-]\d\d:?00(?!\d))?"
)
_ZONES = {
    re.compile(rf"(?<![a-z])(?:{names})(?![a-z+])"): ZoneInfo(zone)
    for names, zone in {
        "utc|gmt": "UTC",
        "cet|cest|mez|mesz": "Europe/Paris",
        "bst|wet|west": "Europe/London",
        "eet|eest": "Europe/Helsinki",
        "edt|est(?!.)": "America/New_York",
    }.items()
}


class Clock(NamedTuple):
    time: time
    zone: tzinfo | None


def currencies_in(text: str) -> set[str]:
    words = unaccented(text[:LONGEST])
    named = {code for found in _CODE.findall(text[:LONGEST]) for code in _SYMBOLS.get(found, {found})}
    named.update(code for name, codes in _NAMES.items() if name.search(words) for code in codes)
    if _IN_CENTS.search(words):
        return {CENTS}
    return named - {"GBP"} if "GBX" in named else named


def currency_named(text: str) -> set[str]:
    """The currencies that a cell could mean, if it holds nothing but a currency."""
    if text.upper() in KNOWN_CURRENCIES and text not in _SYMBOLS:
        return {text.upper()}
    is_short = len(text) <= 16 and not any(map(str.isdigit, text))
    last_word = text.rpartition(" ")[2]
    return currencies_in(text) if is_short and currencies_in(last_word) else set()


def isins_in(text: str) -> set[str]:
    return {found for found in _ISIN.findall(text[:LONGEST]) if isin.is_valid(found)}


def zone_in(text: str) -> tzinfo | None:
    words = text[:LONGEST].casefold()
    return next((zone for name, zone in _ZONES.items() if name.search(words)), None)


def clocks_in(text: str) -> list[Clock]:
    """The times of day in the text. 00:00 and 23:59 are left out, as programs append them to a plain date."""
    clocks = []
    for found in _CLOCK.finditer(text[:LONGEST].casefold()):
        hour = int(found["hour"])
        if found["half"]:
            hour = hour % 12 + (12 if found["half"] == "p" else 0)
        moment = time(hour, int(found["minute"]))
        if moment not in (time(0, 0), time(23, 59)):
            clocks.append(Clock(moment, _offset(found["offset"]) or zone_in(text)))
    return clocks


def _offset(written: str | None) -> tzinfo | None:
    if not written:
        return None
    hours = 0 if written == "z" else int(written[:3])
    return timezone(timedelta(hours=hours)) if 0 < abs(hours) < 24 else UTC
