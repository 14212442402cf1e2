"""Reference exchange rates: one to a row, or one column for each currency as the ECB publishes them."""

import re
from collections import defaultdict
from collections.abc import Collection, Sequence
from dataclasses import replace
from datetime import date
from decimal import Decimal
from functools import cache, partial
from typing import Any

from contracts.files import known_columns as known
from contracts.files.columns import Column, Holds, Layout, Side
from contracts.files.errors import RowRefused
from contracts.files.numbers import in_currency
from contracts.reference.currency_codes import CURRENCIES
from contracts.reference.notation import long_date, plain
from contracts.services.rates import problem_with_rate, rates_of, record_rates

from .evidence.days import doubts_about
from .job import ADDED, CHANGED, LEFT, Job, Kind, Write
from .rate_slips import slips
from .unknown_rows import skip_unknown

_OWN = (
    Column(
        "base",
        Holds.TEXT,
        "The currency of which one unit is priced, such as EUR",
        "base currency, base ccy, from, from currency, unit currency, unit ccy, currency denom, basiswährung, "
        "devise de base, basisvaluta",
        "basis, von, de, van",
        required=True,
        refine=known.CURRENCY.refine,
    ),
    Column(
        "quote",
        Holds.TEXT,
        "The currency that the rate is in, such as USD",
        "quote currency, quote ccy, quoted currency, qtd ccy, to, to currency, counter currency, kurswährung, "
        "gegenwährung, devise de contrepartie, tegenvaluta",
        "currency, ccy, währung, devise, valuta, nach, naar",
        required=True,
        refine=known.CURRENCY.refine,
    ),
    Column(
        "rate",
        Holds.NUMBER,
        "What one unit of the base costs; a row where it is unknown is left",
        "exchange rate, fx rate, reference rate, xchg rate, obs value, wechselkurs, referenzkurs, devisenkurs, "
        "taux de change, taux, wisselkoers, referentiekoers",
        "kurs, cours, koers, value, price, px last",
        required=True,
        may_be_unknown=True,
    ),
)
_DAY = replace(known.DAY, vague=f"time period, rate date, {known.DAY.vague}")
_PAIR = re.compile(r"(?:([A-Z]{3})[ /_-]?)?([A-Z]{3})")


def _one_column_a_currency(headings: Sequence[str], layout: Layout, found: Collection[str]) -> list[Side]:
    """From headings such as "EUR/USD", or the ECB's bare "USD", which is what one euro costs."""
    if "quote" in found or "rate" in found:
        return []
    sides = []
    for place, heading in enumerate(headings):
        pair = _PAIR.fullmatch(heading.upper())
        if not pair or not {pair[1] or "EUR", pair[2]} <= set(CURRENCIES):
            continue
        implied = {"quote": pair[2]}
        if pair[1]:
            implied["base"] = pair[1]
        elif "base" not in found and "EUR" not in map(str.upper, headings):
            implied["base"] = "EUR"
        sides.append(Side(implied, {"rate": [place]}))
    return sides


LAYOUT = Layout((_DAY, *_OWN), ("date", "rate"), _one_column_a_currency)


class _Check:
    def __init__(self, job: Job) -> None:
        job.require_day()
        self.job, self.stored = job, cache(rates_of)
        self.rates: dict[tuple[str, str], dict[date, tuple[Decimal, int]]] = defaultdict(dict)

    def row(self, number: int, own_day: date | None, base: str, quote: str, rate: Any) -> None:
        day = self.job.day_of(own_day)
        if rate is None:
            return self.job.tally(LEFT, number, lambda: f"{base}/{quote}, {long_date(day)}: unknown")
        rate = in_currency(rate, quote, "rate")
        if problem := problem_with_rate(base, quote, day, rate, self.job.now):
            raise RowRefused("date" if problem[0] == "day" else problem[0], problem[1])
        is_repeat = day in self.rates[base, quote]
        earlier, first_row = self.rates[base, quote].setdefault(day, (rate, number))
        if earlier != rate:
            raise RowRefused("rate", f"Row {first_row} gives {earlier:f} for the same currencies and day.")
        before = self.stored(base, quote).get(day)
        outcome = LEFT if is_repeat or before == rate else CHANGED if before else ADDED
        was = f", was {plain(before)}" if before and outcome == CHANGED else ""
        return self.job.tally(outcome, number, lambda: f"{long_date(day)}: {base} 1 = {quote} {rate:f}{was}")

    def doubt(self) -> None:
        for (base, quote), rows in self.rates.items():
            inverses = {day: 1 / rate for day, rate in self.stored(quote, base).items()}
            for number, message in slips(base, quote, rows, {**inverses, **self.stored(base, quote)}):
                self.job.doubts.append(self.job.table.problem(number, "rate", message))
        if self.job.day:
            self.job.doubt_file(*doubts_about(self.job.day, self.job.table))


def _is_listed(base: str, quote: str) -> bool:
    return {base.upper(), quote.upper()} <= set(CURRENCIES)


def check(job: Job) -> list[Write]:
    found = _Check(job)
    skip_unknown(job, "currency", lambda quote, base: _is_listed(base, quote), "quote", "base")
    job.each_row(found.row, "date", "base", "quote", "rate")
    found.doubt()
    return [
        partial(record_rates, base=base, quote=quote, rates={day: row[0] for day, row in rows.items()}, **job.acting)
        for (base, quote), rows in found.rates.items()
    ]


KIND = Kind("rates", "Reference exchange rates", "contracts.add_referencerate", LAYOUT, check)
