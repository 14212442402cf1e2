"""New series that could be listed, but look like a slip. Each is a row, the column to blame, and why."""

from collections.abc import Iterator, Mapping
from datetime import date
from decimal import Decimal

from dateutil.relativedelta import FR, relativedelta

from contracts.files.dates import EXCELS_FIRST
from contracts.queries.calendars import ONE_DAY, Calendar
from contracts.reference.notation import trimmed
from contracts.services.series import NewSeries

from .chain import Chain, Name

# A strike in the wrong unit is 100 times out, and a contract's own strikes seldom span a factor of 10.
FAR = 10


def slips(chain: Chain, rows: Mapping[NewSeries, int], calendar: Calendar) -> Iterator[tuple[int, str, str]]:
    standard = [name for name in map(Name._make, chain.by_name) if not all(listed.flex for listed in chain.named(name))]
    expiries = {name.expiry for name in standard}
    first_rows = {new.expiry: number for new, number in reversed(list(rows.items())) if not new.flex}
    for expiry, number in first_rows.items():
        if expiry not in expiries and (why := _odd_expiry(expiry, calendar)):
            yield number, "expiry", why
    lepos = set(chain.terms.filter(series__lepo=True).values_list("strike", flat=True))
    strikes = [name.strike for name in standard if name.strike and name.strike not in lepos]
    span = (min(strikes), max(strikes)) if strikes else None
    for new, number in rows.items():
        if why := _twin(chain, new):
            yield number, "lot_size", why
        if why := _odd_strike(chain, new, span):
            yield number, "strike", why


def _odd_expiry(expiry: date, calendar: Calendar) -> str | None:
    if not calendar.is_open(expiry):
        return f"{calendar.name} is closed on this day."
    if expiry.day == 1:
        return EXCELS_FIRST
    if calendar.before(expiry + relativedelta(weekday=FR) + ONE_DAY) != expiry:
        return (
            f"This is a {expiry:%A}, and series expire on Fridays. Excel turns a month such as Jan27 into 27 January. "
            "Is this the expiry?"
        )
    return None


def _twin(chain: Chain, new: NewSeries) -> str | None:
    for listed in chain.named(Name(*new[:3])):
        if listed.flex == new.flex and (listed.version == new.version or not chain.contract.is_option):
            what = "series" if chain.contract.is_option else "expiry"
            return f"This {what} is already listed with another lot ({trimmed(listed.lot_size):f})."
    return None


def _odd_strike(chain: Chain, new: NewSeries, span: tuple[Decimal, Decimal] | None) -> str | None:
    if not new.strike or new.lepo:
        return None
    if span and (new.strike >= span[1] * FAR or new.strike * FAR <= span[0]):
        low, high = (trimmed(strike) for strike in span)
        return f"The strikes of {chain.contract} run from {low:f} to {high:f}. Is this one in {chain.currency}?"
    decimals = chain.contract.strike_decimals
    if not new.flex and len(f"{new.strike:f}".partition(".")[2].rstrip("0")) > decimals:
        return f"The strikes of {chain.contract} have {decimals} decimals. Is this a flex series?"
    return None
