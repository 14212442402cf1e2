"""Recording reference exchange rates."""

from collections import defaultdict
from collections.abc import Mapping
from datetime import date, datetime, timedelta
from decimal import Decimal

from django.db import transaction

from ..db.bulk import insert_rows
from ..db.decimals import fits
from ..errors import Refusal
from ..files.words import counted
from ..models import ReferenceRate, User
from ..models.rates import RATE_DECIMALS, rate_subject
from ..reference.currency_codes import CURRENCIES
from ..reference.notation import long_date, plain
from . import audit
from .access import announce_change, require

# A day begins this much earlier in the Pacific than in UTC.
_EARLIEST_ZONE = timedelta(hours=14)


class InvalidRate(Refusal):
    """A rate that cannot be recorded as it was given."""


def rates_of(base: str, quote: str) -> dict[date, Decimal]:
    return dict(ReferenceRate.objects.filter(base=base, quote=quote).values_list("day", "rate"))


def problem_with_rate(base: str, quote: str, day: date, rate: Decimal, now: datetime) -> tuple[str, str] | None:
    """The field that is wrong and why, or None."""
    for name, currency in (("base", base), ("quote", quote)):
        if currency not in CURRENCIES:
            return name, f"{currency} is not one of the currencies: {', '.join(CURRENCIES)}."
    if base == quote or {base, quote} == {"GBP", "GBX"}:
        return "quote", "A rate is between two different currencies."
    if day > (now + _EARLIEST_ZONE).date():
        return "day", f"{long_date(day)} has not begun, so there is no rate for it yet."
    if rate <= 0 or not fits(rate, RATE_DECIMALS):
        return "rate", f"A rate is more than zero and below 10 million, with at most {RATE_DECIMALS} decimals."
    return None


@transaction.atomic
def record_rates(*, base: str, quote: str, rates: Mapping[date, Decimal], actor: User, now: datetime) -> int:
    """Enter or correct what one `base` cost in `quote` on these days, and count the rates that changed."""
    require(actor, "contracts.add_referencerate", "enter reference rates")
    stored = rates_of(base, quote)
    changed = {day: rate for day, rate in rates.items() if stored.get(day) != rate}
    by_subject = defaultdict(list)
    for day, rate in sorted(changed.items()):
        if problem := problem_with_rate(base, quote, day, rate, now):
            raise InvalidRate(problem[1])
        by_subject[rate_subject(base, quote, day)].append(day)
    key = ("base", "quote", "day")
    rows = ((base, quote, day.isoformat(), rate) for day, rate in changed.items())
    insert_rows(ReferenceRate, (*key, "rate"), rows, key=key)
    audit.record_many(
        {
            "actor": actor,
            "at": now,
            "action": "changed" if stored.keys() & days else "added",
            "subject": subject,
            "summary": f"Entered {counted(len(days), f'{base}/{quote} rate')} up to {long_date(days[-1])}",
            "before": {day.isoformat(): plain(stored[day]) for day in days if day in stored} or None,
            "after": {day.isoformat(): plain(changed[day]) for day in days},
        }
        for subject, days in by_subject.items()
    )
    if changed:
        announce_change(None)
    return len(changed)
