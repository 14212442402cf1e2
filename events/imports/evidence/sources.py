"""Signs that a file's figures are from another venue, in another currency, or another kind of price."""

import re
from collections.abc import Iterator
from functools import partial

from contracts.files.errors import Problem
from contracts.files.mentions import currencies_in, currency_named
from contracts.files.venues import is_out_of_hours, venues_in, venues_in_cell, venues_of_ticker
from contracts.files.words import folded, unaccented, words_in
from contracts.reference.exchanges import EXCHANGES

from .subjects import Evidence, Subject, in_line

_VENUE_HEADING = re.compile(
    "market|venue|exch|mic$|^mic|place|platz|handelsort|source|quelle|bo?e?rse|bourse|beurs|markt|marche|session"
)
# Columns about the company, or about its other listings.
_NOT_THE_PRICES = words_in(
    "country city seat domicile headquarters address primary home main other index underlying cap capitalisation "
    "land stadt sitz heimatbörse pays ville siège stad zetel"
)
_OTHER_MONEY = words_in(
    "nominal par turnover cap reporting fx base dividend account margin collateral fee umsatz nennwert capitaux omzet"
)
_LEGAL_NOTE = re.compile(r"©|\(c\)|copyright|rights reserved|rechte vorbehalten|droits reserves|rechten voorbehouden")
_NEGATION = r"(?<!not )(?<!non )(?<!non-)(?<!nicht )(?<!niet )(?<!no )"
_NOT_FINAL = re.compile(
    rf"{_NEGATION}\b(?:intra-?day|mid-?day|preliminary|provisional|indicative|estimated|vorlaufig\w*|untertagig\w*"
    r"|indikativ\w*|provisoires?|indicatifs?|voorlopige?|indicatie(?:f|ve)|opening (?:prices?|auction)|eroffnungs\w+"
    r"|cours d.ouverture|openingskoers\w*|(?:bid|ask|mid) prices?|vortages\w+|cours de la veille"
    r"|(?:previous|prior|yesterday)(?: trading| business)?(?: day)?(?:.s)? (?:clos\w+|settle\w*|prices?)"
    r"|vorige slotkoers\w*)\b"
)
_RESTATED = re.compile(
    rf"{_NEGATION}\b(?:adj|adjusted|bereinigt\w*|ajustes?|gecorrigeerde?|weekly|monthly|wochentlich\w*|monatlich\w*"
    r"|hebdomadaires?|mensuel\w*|wekelijks\w*|maandelijks\w*)\b"
)
# FIX's field SettlPriceType (731) has 1 for a final price, and 2 for a theoretical one.
_FIX_PRICE_TYPE = ("settlpricetype", "settlpxtyp", "setpxtyp", "731")
_FIX_NOT_FINAL = dict.fromkeys(("2", "Theoretical"), "theoretical")


def names_a_venue(heading: str) -> bool:
    return bool(_VENUE_HEADING.search(folded(heading))) and not words_in(heading) & _NOT_THE_PRICES


def other_venues(evidence: Evidence) -> Iterator[Problem]:
    yield from _venues_in_lines(evidence)

    def objection(named: set[str], subject: Subject) -> str | None:
        is_eurex = "XEUR" in subject.venues and subject.contract and "XFRA" in named  # whose seat is Frankfurt
        if named & subject.venues or is_eurex:
            return None
        return f"This ignored column names another venue or session, but {_source(subject)}."

    for heading, words in evidence.columns():
        if not words & _NOT_THE_PRICES:
            read = partial(_venues, is_a_venue=names_a_venue(heading))
            yield from evidence.against(heading, evidence.claims(heading, read), objection)


def other_tickers(evidence: Evidence) -> Iterator[Problem]:
    """Only beside a close: the share under a contract may be listed anywhere."""

    def objection(named: set[str], subject: Subject) -> str | None:
        return None if named & subject.venues else f"This ticker is of another venue, but {_source(subject)}."

    for heading, words in () if evidence.subjects[0].contract else evidence.columns():
        if not words & _NOT_THE_PRICES:
            yield from evidence.against(heading, evidence.claims(heading, venues_of_ticker), objection)


def _venues(text: str, *, is_a_venue: bool) -> set[str]:
    return venues_in_cell(text, is_a_venue=is_a_venue) if text[:1].isalpha() else set()


def _venues_in_lines(evidence: Evidence) -> Iterator[Problem]:
    lines = [(row, text) for row, text in evidence.lines if not _LEGAL_NOTE.search(unaccented(text))]
    if not lines:
        return
    for row, text in lines:
        if is_out_of_hours(text):
            yield in_line(row, text, f"This line names another session, but {_source(evidence.subjects[0])}.")
    own_names = {word for company in {own.company for own in evidence.subjects} for word in words_in(company.name)}
    in_names = venues_in(" ".join(own_names))
    naming = [(row, text, venues) for row, text in lines if (venues := venues_in(text) - in_names)]
    named = {venue for _, _, venues in naming for venue in venues}
    for subject in evidence.subjects if named else ():
        # A list of a market's underlying shares has that market in its title.
        markets = {listing.market.calendar for listing in subject.company.listings.all()} & {"XEUR"}
        if not named & subject.venues and not (subject.contract is None and named & markets):
            yield in_line(*naming[0][:2], f"This line names another venue, but {_source(subject)}.")
            return


def _source(subject: Subject) -> str:
    if subject.contract:
        return f"{subject.contract} is listed on {subject.contract.market}"
    return f"the price of {subject.company} is the close on {EXCHANGES[min(subject.venues)]}"


def other_currencies(evidence: Evidence) -> Iterator[Problem]:
    naming = [(row, text, named) for row, text in evidence.lines if (named := _currencies_of_figures(text))]
    named_anywhere = {currency for _, _, named in naming for currency in named}
    for subject in evidence.subjects if naming else ():
        if subject.currency not in named_anywhere:
            yield in_line(*naming[0][:2], f"This line names another currency or unit, but {_unit(subject)}.")
            break

    def objection(named: set[str], subject: Subject) -> str | None:
        if subject.currency in named:
            return None
        return f"This ignored column names another currency or unit, but {_unit(subject)}."

    is_dividend = evidence.table.has("ex_date")
    for heading, words in evidence.columns():
        excuses = words & _OTHER_MONEY - {"dividend"} if is_dividend else words & _OTHER_MONEY
        if not excuses:
            yield from evidence.against(heading, evidence.claims(heading, currency_named), objection)


def _currencies_of_figures(text: str) -> set[str]:
    """ "Turnover in USD" says nothing about the prices."""
    clauses = re.split(r"[,;]|\. ", text)
    about_figures = (clause for clause in clauses if not words_in(clause) & _OTHER_MONEY - {"dividend", "par"})
    return {currency for clause in about_figures for currency in currencies_in(clause)}


def _unit(subject: Subject) -> str:
    return f"the figures of {subject.contract or subject.company} are taken to be in {subject.currency}"


def other_prices(evidence: Evidence) -> Iterator[Problem]:
    """Prices that are not the day's final ones. A share's history may also be adjusted, or have a row a week."""
    patterns = [_NOT_FINAL] if evidence.subjects[0].contract else [_NOT_FINAL, _RESTATED]

    def kind_in(text: str) -> str | None:
        words = unaccented(text[:500]) if any(map(str.isalpha, text)) else ""
        return next((found[0] for pattern in patterns if (found := pattern.search(words))), None)

    def objection(kind: str, subject: Subject) -> str:
        return f"This says “{kind}”. Are these the day's final prices, as they were published that day?"

    for row, text in evidence.lines:
        if kind := kind_in(text):
            yield in_line(row, text, objection(kind, evidence.subjects[0]))
    for heading, words in evidence.columns():
        if folded(heading) in _FIX_PRICE_TYPE:
            yield from evidence.against(heading, evidence.claims(heading, _FIX_NOT_FINAL.get), objection)
        if "dividend" not in words:
            yield from evidence.against(heading, evidence.claims(heading, kind_in), objection)
