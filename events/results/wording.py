"""Figures, dates and an event's terms in words, in the active language."""

from collections.abc import Iterable
from datetime import date
from decimal import Decimal

from django.utils import dateformat, formats
from django.utils.translation import gettext as _
from django.utils.translation import pgettext

from contracts.reference.notation import grouped, plain

from ..calculation.baskets import basket_cash, quantity
from ..calculation.rounding import Rounding
from ..calculation.series import deliverable
from ..calculation.terms import KINDS, ExpectedDividend, Method, Part, Role, ShareExchange, Unit
from ..calculation.terms_format import figures_of
from ..models.records import Basket

UNKNOWN = "–"


def number(value: Decimal | str | int | None) -> str:
    """Every digit as it is, and no thousands separator, which the other language would read as a point."""
    if value is None:
        return UNKNOWN
    written = f"{value:f}" if isinstance(value, Decimal) else str(value)
    return written.replace(".", formats.get_format("DECIMAL_SEPARATOR")).replace("-", "−")


def amount(value: Decimal | None) -> str:
    """A sum of cash, with its digits grouped. Prices, strikes and lots are never grouped."""
    return number(None if value is None else grouped(value))


def money(value: Decimal | str, currency: str) -> str:
    pattern = pgettext("an amount of money", "{currency} {amount}").replace(" ", "\u00a0")
    return pattern.format(currency=currency, amount=number(value))


def _as_date(value: date | str) -> date:
    return date.fromisoformat(value) if isinstance(value, str) else value


def day(value: date | str) -> str:
    return dateformat.format(_as_date(value), pgettext("date format in a sentence", "j F Y"))


def short_day(value: date | str) -> str:
    """All of one width, for tables."""
    return _as_date(value).strftime(pgettext("date format in a table", "%Y-%m-%d"))


def joined(words: Iterable[str]) -> str:
    *others, last = list(words) or [""]
    return _("{others} and {last}").format(others=", ".join(others), last=last) if others else last


def in_order(parts: Iterable[Part]) -> list[Part]:
    """The same order however the parts were entered: what adjusts comes first."""
    return sorted(parts, key=lambda part: (part.role is Role.ORDINARY, list(KINDS).index(part.kind)))


def action_name(parts: Iterable[Part]) -> str:
    return action_of_kinds(part.kind for part in parts)


def action_of_kinds(kinds: Iterable[str]) -> str:
    """Such as "Capital return and share consolidation". An ordinary dividend is only named if alone."""
    given = set(kinds)
    present = [part for kind, part in KINDS.items() if kind in given]
    first, *others = (_(part.label) for part in [part for part in present if part.role is not Role.ORDINARY] or present)
    # German nouns keep their capital in the middle of a phrase.
    lower = pgettext("do nouns start in lower case? yes or no", "yes") == "yes"
    return joined([first, *(name[0].lower() + name[1:] if lower else name for name in others)])


def part_phrase(part: Part, currency: str) -> str:
    figures = {"name": getattr(part, "name", None) or _("another company")}
    for name, figure in figures_of(type(part)).items():
        if (value := getattr(part, name)) is not None:
            own = getattr(part, "currency", None) or currency
            figures[name] = money(plain(value, 2), own) if figure.unit is Unit.MONEY else number(plain(value))
    return _(part.sentence()).format(**figures)


def terms_phrase(parts: Iterable[Part], currency: str) -> str:
    return joined(part_phrase(part, currency) for part in in_order(parts))


def percent(fraction: Decimal | str, at_least: int = 0) -> str:
    return pgettext("a percentage", "{figure}%").format(figure=number(plain(Decimal(fraction).scaleb(2), at_least)))


def method_name(method: str) -> str:
    return {
        Method.RATIO: _("ratio method"),
        Method.BASKET: _("basket method"),
        Method.FAIR_VALUE: _("fair value"),
        Method.INTRINSIC: _("intrinsic value"),
        Method.NONE: _("no figure changes"),
        Method.LOT_FIRST: _("theoretical lot method"),
        Method.RIGHTS_STYLE: _("rights style"),
        Method.DIVISOR: _("divisor method"),
        Method.SUBTRACTION: _("subtraction method"),
        Method.DELIVERABLE: _("new deliverable"),
        Method.EARLY_EXPIRY: _("early expiry"),
        Method.UNKNOWN: _("no known rule"),
    }[Method(method)]


def cash_share(offer: ShareExchange) -> str:
    return percent(Rounding(4).fraction(offer.cash_share()))


def dividends_phrase(dividends: Iterable[ExpectedDividend], currency: str) -> str:
    phrase = _("{amount} going ex on {date}")
    return joined(
        phrase.format(amount=money(plain(amount, 2), own or currency), date=day(ex)) for ex, amount, own in dividends
    ) or _("none")


def delivery_phrase(basket: Basket, lot: Decimal, currency: str) -> str:
    """What one contract delivers, such as "100 × Old SA and 10 × New SA"."""
    shares = []
    for share in basket["shares"]:
        whole, rest = deliverable(quantity(Decimal(share["weight"]), lot))
        fraction = " " + _("(with cash for {fraction} more)").format(fraction=number(plain(rest))) if rest else ""
        shares.append(f"{whole} × {share['name']}{fraction}")
    cash = [money(basket_cash(Decimal(basket["cash"]), lot), currency)] if Decimal(basket["cash"]) else []
    return joined([*shares, *cash])


def type_name(type_: str, flex: bool = False) -> str:
    name = {"C": _("Call"), "P": _("Put"), "": _("Future")}[type_]
    return name + " " + _("flex") if flex else name
