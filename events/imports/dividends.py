"""Ordinary dividends."""

import re
from collections import defaultdict
from datetime import date
from typing import Any

from contracts.files import known_columns as known
from contracts.files.columns import Column, Holds, Layout
from contracts.files.errors import BadValue, RowRefused
from contracts.files.numbers import Marked, in_currency
from contracts.files.words import folded
from contracts.models import Company, Dividend
from contracts.reference.notation import long_date

from ..calculation.currency import main_unit
from .directory import Directory
from .dividend_slips import Entered, doubt_dividends
from .evidence.payments import is_known_as_ordinary
from .evidence.rules import FOR_DIVIDENDS, weigh_evidence
from .evidence.subjects import Subject, with_count
from .job import ADDED, CHANGED, LEFT, Job, Kind, Write
from .price_slips import remark_on_dependants
from .records import Saver
from .shares import ShareFinder

_SPECIAL = re.compile("spe[cz]ia|extra|exception|sonder|ausserord|bijzonder|buitengew|bonus")


def _ordinary(text: str) -> str:
    if _SPECIAL.search(folded(text)):
        raise BadValue("This file is for ordinary dividends. Enter a special one as an event, and remove the row.")
    return text


_OWN = (
    Column(
        "ex_date",
        Holds.DATE,
        "The first day without the dividend",
        "ex dividend date, ex div date, ex day, date de détachement, détachement, ex tag, ex "
        "datum, ex dividendentag, ex dividenddatum, ex dividende, ex dividend, ex div, dvd ex dt, ex dvdd dt, ex dt",
        "date, datum",
        required=True,
    ),
    Column(
        "amount",
        Holds.NUMBER,
        "Gross, per share",
        "dividend, dividend amount, gross amount, gross dividend, dividend per share, dps, montant, "
        "montant brut, dividende, betrag, bruttodividende, bedrag, brutodividend",
        "dvd sh last, grss dvdd rate, gross rate, cash amount",
        required=True,
    ),
    Column(
        "type",
        Holds.TEXT,
        "Such as final or interim. A special dividend is refused",
        "dividend type, type de dividende, dividendenart, dividendentyp, dividendsoort, dvd typ last, dvdd tp",
        "kind, typ, art, nature, soort",
        refine=_ordinary,
    ),
)
LAYOUT = Layout((known.ISIN, known.COMPANY, *_OWN, known.CURRENCY), ("ex_date",))


def _currency(directory: Directory, company: Company, amount: Any, given: str | None) -> str:
    used = {listing.currency for listing in directory.listings.get(company.pk, [])}
    possible = {given} if given else amount.currencies if isinstance(amount, Marked) else used
    fitting = [currency for currency in possible if main_unit(currency) in map(main_unit, used)]
    if len(fitting) != 1:
        raise RowRefused(
            "currency", f"Give the amount in the currency of {company}'s contracts: {' or '.join(sorted(used))}."
        )
    return fitting[0]


def check(job: Job) -> list[Write]:
    directory, saver = Directory(job), Saver(job)
    shares = ShareFinder(job, directory)
    entered: list[Entered] = []

    def row(number: int, isin: str | None, name: str | None, ex_date: date, amount: Any, given: str | None) -> None:
        company = shares.company(isin, name)
        currency = _currency(directory, company, amount, given)
        # Pence and pounds are one dividend, not two.
        same_day = (
            dividend
            for dividend in company.dividends.filter(ex_date=ex_date)
            if main_unit(dividend.currency) == main_unit(currency)
        )
        dividend = next(same_day, None) or Dividend(company=company, ex_date=ex_date)
        is_new = not dividend.pk
        changes = saver.save(
            dividend, {"amount": in_currency(amount, currency, "amount"), "currency": currency}, number, {}
        )
        job.subjects[number] = Subject(company, currency, ex_date)
        if is_new or changes:
            entered.append(Entered(number, dividend, is_new))
        what = f"{company}, {long_date(ex_date)}: {'; '.join(changes) or f'{currency} {amount:f}'}"
        job.tally(ADDED if is_new else CHANGED if changes else LEFT, number, lambda: what)

    job.each_row(row, "isin", "company", "ex_date", "amount", "currency")
    _doubt_the_types(job)
    doubt_dividends(job, directory, entered)
    for company_id, subject in sorted({(new.dividend.company_id, new.dividend.subject) for new in entered}):
        remark_on_dependants(job, [company_id], [subject])
    weigh_evidence(job, FOR_DIVIDENDS)
    return []


def _doubt_the_types(job: Job) -> None:
    rows: dict[str, list[int]] = defaultdict(list)
    for number, kind in job.table.rows("type"):
        if kind and not is_known_as_ordinary(kind):
            rows[kind].append(number)
    message = "This is not known as a type of ordinary cash dividend. Enter anything else as an event."
    for numbers in rows.values():
        job.doubt_file(job.table.problem(numbers[0], "type", with_count(message, len(numbers))))


KIND = Kind("dividends", "Ordinary dividends", "contracts.add_dividend", LAYOUT, check, takes_isin=True)
