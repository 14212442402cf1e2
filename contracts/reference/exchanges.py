"""The exchanges whose calendars can be used, by market identifier code (ISO 10383)."""

EXCHANGES = {
    "ARCX": "NYSE Arca",
    "ASEX": "Athens Stock Exchange",
    "XAMS": "Euronext Amsterdam",
    "XASE": "NYSE American",
    "XASX": "Australian Securities Exchange",
    "XBOM": "Bombay Stock Exchange",
    "XBRU": "Euronext Brussels",
    "XBUD": "Budapest Stock Exchange",
    "XCSE": "Nasdaq Copenhagen",
    "XDUB": "Euronext Dublin",
    "XETR": "Xetra",
    "XEUR": "Eurex",
    "XFRA": "Börse Frankfurt",
    "XHEL": "Nasdaq Helsinki",
    "XHKG": "Hong Kong Stock Exchange",
    "XJSE": "Johannesburg Stock Exchange",
    "XLIS": "Euronext Lisbon",
    "XLON": "London Stock Exchange",
    "XLUX": "Luxembourg Stock Exchange",
    "XMAD": "Bolsa de Madrid",
    "XMIL": "Borsa Italiana",
    "XNAS": "Nasdaq",
    "XNSE": "National Stock Exchange of India",
    "XNYS": "New York Stock Exchange",
    "XOSL": "Oslo Børs",
    "XPAR": "Euronext Paris",
    "XPRA": "Prague Stock Exchange",
    "XSTO": "Nasdaq Stockholm",
    "XSWX": "SIX Swiss Exchange",
    "XTKS": "Tokyo Stock Exchange",
    "XTSE": "Toronto Stock Exchange",
    "XWAR": "Warsaw Stock Exchange",
    "XWBO": "Wiener Börse",
}
_OUTSIDE_THE_EURO = {
    "AUD": "XASX",
    "CAD": "XTSE",
    "CHF": "XSWX",
    "CZK": "XPRA",
    "DKK": "XCSE",
    "GBX": "XLON",
    "HKD": "XHKG",
    "HUF": "XBUD",
    "INR": "XBOM XNSE",
    "JPY": "XTKS",
    "NOK": "XOSL",
    "PLN": "XWAR",
    "SEK": "XSTO",
    "USD": "ARCX XASE XNAS XNYS",
    "ZAR": "XJSE",
}


def exchange_choices() -> list[tuple[str, str]]:
    return sorted(((code, f"{name} ({code})") for code, name in EXCHANGES.items()), key=lambda choice: choice[1])


def home_currency(exchange: str) -> str:
    """The currency in which most of the exchange's shares are quoted."""
    return next((currency for currency, codes in _OUTSIDE_THE_EURO.items() if exchange in codes.split()), "EUR")
