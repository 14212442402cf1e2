"""The amounts of money in a text."""

import re
from collections.abc import Iterator
from decimal import Decimal
from typing import NamedTuple

from contracts.reference.currency_codes import CURRENCIES

from .findings import Found
from .prose import Prose, Span
from .words import pattern

_CODES = "|".join(CURRENCIES)
_CENT = r"(?:cents?|centimes?|cts?|c|¢)"
# A unit's words, its currency, and whether it is a hundredth that has no code. The longer words come first.
_UNITS = (
    (rf"(?:euro?|€)[- ]?{_CENT}|{_CENT} (?:d'euros?|of a euro)", "EUR", True),
    (rf"(?:US|U\.S\.|USD|US\$)(?: dollar)?[- ]?{_CENT}", "USD", True),
    (r"Rappen|Rp\.", "CHF", True),
    (_CENT, "cent", True),
    (r"(?-i:GBp|GBx|p)|pence|penny", "GBX", False),
    (r"€|euros?", "EUR", False),
    (r"£|pounds?(?: sterling)?|Pfund|livres? sterling", "GBP", False),
    (r"US ?\$|U\.S\. ?\$|\$ ?US|(?:US|U\.S\.)[- ]dollars?|dollars? (?:US|américains?)", "USD", False),
    (r"(?:C|CA|CAD|Cdn) ?\$|Canadian dollars?", "CAD", False),
    (r"(?-i:A|AU)\$|Australian dollars?", "AUD", False),
    (r"HK\$", "HKD", False),
    (r"NT\$", "TWD", False),
    (r"NZ\$", "NZD", False),
    (r"S\$", "SGD", False),
    (r"R\$", "BRL", False),
    (r"\$|dollars?", "dollar", False),
    (r"(?:Schweizer )?Franken|Swiss francs?|francs? suisses?|S?Fr\.", "CHF", False),
    (r"(?:Swedish )?kronor", "SEK", False),
    (r"Norwegian kroner", "NOK", False),
    (r"Danish kroner", "DKK", False),
    (rf"(?-i:{_CODES})", "", False),
)
UNIT = "|".join(words for words, _, _ in _UNITS)
_NUMBER = (
    r"[0-9]{1,3}(?:[ '][0-9]{3}){1,4}(?:[.,][0-9]{1,10})?(?![0-9])|[0-9]{1,12}(?:[.,][0-9]{1,10}){0,4}|"
    r"(?<=[$€£])\.[0-9]{1,6}"
)
_AMOUNT = (
    rf"(?<![\w.,])(?P<before>{UNIT}) ?(?P<first>(?>{_NUMBER}))(?: ?(?P<cents>{_CENT}|p|pence)(?![\w']))?"
    r"(?![0-9/:]\d| ?%)"
    rf"|(?<![\w.,/])(?P<second>(?>{_NUMBER}))(?:[.,]-{{1,2}})? ?(?P<after>{UNIT})(?![\w'])"
)
_OTHER_DOLLARS = r"\b(?:CAD|AUD|NZD|HKD|SGD|TSXV?|ASX|NZX|Toronto|Canadian|Australian|Singapore|Hong Kong)\b|[A-RT-Z]\$"
_LARGEST = 20_000  # per share. Anything more is a total


class Money(NamedTuple):
    amount: Decimal
    currency: str  # empty if the text leaves it open

    def __str__(self) -> str:
        return f"{self.currency} {self.amount:f}".strip()


class Amount(NamedTuple):
    span: Span
    readings: tuple[Found[Money], ...]  # none for a total, such as "EUR 12 million"


def amounts_in(prose: Prose) -> list[Amount]:
    matches = list(_matches(prose.flat))
    named = {_unit(match["before"] or match["after"])[0] for match in matches}
    named |= {"EUR"} if re.search(r"€|\bEUR\b|\b[Ee]uros?\b", prose.flat) else set()
    dollar = "" if re.search(_OTHER_DOLLARS, prose.flat) else "USD"
    with_cents = {dollar if code == "dollar" else code for code in named} - {"cent", "GBP", "GBX"}
    if not with_cents and prose.language == "de":
        with_cents = {"EUR"}
    open_units = {"dollar": dollar, "cent": with_cents.pop() if len(with_cents) == 1 else ""}
    return [_amount(prose, match, open_units) for match in matches]


def amount_in_a_cell(prose: Prose, cell: Span, labels: list[str]) -> Amount | None:
    """A table gives the unit in the cell, or once for the row or the column. None unless that is plain."""
    figure = re.search(r"[0-9][0-9.,]*", prose.words(cell))
    unit_rule = pattern(rf"(?<![^\W\d])(?:{UNIT})(?![^\W\d])")
    units = next(filter(None, (set(map(_unit, unit_rule.findall(words))) for words in labels)), set())
    values = figures_of(figure[0], prose.language) if figure and figure[0][-1].isdigit() else []
    if len(units) != 1 or len(values) != 1 or not 0 < values[0] <= _LARGEST:
        return None
    code, is_hundredth = units.pop()
    if not code.isupper():  # bare cents and dollars
        return None
    return Amount(cell, (Found(Money(values[0].scaleb(-2) if is_hundredth else values[0], code), cell),))


def _matches(flat: str) -> Iterator[re.Match[str]]:
    """In "for 2024 EUR 1.20" the currency belongs to the figure after it."""
    at = 0
    while match := pattern(_AMOUNT).search(flat, at):
        rival = match["after"] and match["second"].isdigit() and pattern(_AMOUNT).match(flat, match.start("after"))
        yield rival or match
        at = (rival or match).end()


def _unit(words: str) -> tuple[str, bool]:
    code, is_hundredth = next(unit[1:] for unit in _UNITS if pattern(unit[0]).fullmatch(words))
    return code or words, is_hundredth


def _amount(prose: Prose, match: re.Match[str], open_units: dict[str, str]) -> Amount:
    span = Span(*match.span())
    code, is_hundredth = _unit(match["before"] or match["after"])
    if match["cents"]:
        code, is_hundredth = ("GBX", False) if code in ("GBP", "GBX") else (code, True)
    currency = open_units.get(code, code)
    figures = figures_of(match["first"] or match["second"], prose.language)
    is_total = pattern(r"[ -]?<<many>>\b").match(prose.flat, span.end)
    if is_total or not figures or min(figures) > _LARGEST:
        return Amount(span, ())
    doubt = "" if currency else "The text does not say which currency this is."
    doubt = "The mark in this figure may be a decimal mark or part the thousands." if len(figures) > 1 else doubt
    if (
        re.match(r" [0-9]{1,2}\b(?![.,]| [A-Za-zé]{3})|[.,] [0-9]{2,4} ?(?:per|je|par)", prose.after(span.end, 12))
        and match["first"]
    ):
        doubt = "The figure seems to be broken in two."
    if (
        match["second"]
        and re.search(r"(?<![0-9])[0-9]{1,2}[.,] $", prose.before(span.start, 6))
        and match["second"].isdigit()
    ):
        doubt = "The figure seems to be broken in two."
    values = (figure.scaleb(-2) if is_hundredth else figure for figure in figures)
    return Amount(span, tuple(Found(Money(value, currency), span, doubt) for value in values))


def figures_of(written: str, language: str) -> list[Decimal]:
    """Either mark is a decimal mark, as Eurex writes 0,14 in English too. Only a figure like 1,250 can be two."""
    written = re.sub("[ ']", "", written)
    *groups, last = re.split("[.,]", written)
    marks = re.findall("[.,]", written)
    if not marks:
        return [Decimal(written)]
    as_decimal, as_whole = Decimal(f"{''.join(groups)}.{last}"), Decimal("".join(groups) + last)
    if len(marks) > 1:
        if any(len(group) != 3 for group in groups[1:]):
            return []
        return [as_whole if marks[-1] == marks[0] else as_decimal]
    is_own_mark = marks[0] == ("." if language == "en" else ",")
    could_be_thousands = len(last) == 3 and len(groups[0]) <= 3 and as_decimal >= 1
    return [as_decimal, as_whole] if could_be_thousands and not is_own_mark else [as_decimal]
