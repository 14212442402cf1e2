"""Which of a contract's expiries a month stands for."""

from collections.abc import Callable, Collection
from datetime import date

from contracts.files.dates import Month
from contracts.reference.notation import long_date

# The day on which a market's rule puts a month's expiry.
Nominal = Callable[[Month], date]


def expiry_meant(
    code: str, listed: Collection[date], usual: date, nominal: Nominal = lambda month: month.third_friday
) -> tuple[date | None, str | None]:
    """The expiry in the month of the `usual` one, and any doubt about it. Without an expiry, the doubt is an error."""
    in_month = sorted(expiry for expiry in listed if (expiry.year, expiry.month) == (usual.year, usual.month))
    if in_month in ([], [usual]):
        return usual, None
    if len(in_month) > 1:
        several = f"{code} has several expiries in this month: {', '.join(map(long_date, in_month))}."
        if usual in in_month:
            return usual, f"{several} The month is taken as {long_date(usual)}. If another is meant, give its date."
        return None, f"{several} Give the date of the one that is meant."
    only = in_month[0]
    if _looks_short_dated(only, listed, nominal):
        is_weekly = only.weekday() == nominal(Month(only.year, only.month)).weekday()
        return only, (
            f"The month is taken as {long_date(only)}, the only expiry that {code} has in it, although that looks "
            f"like a {'weekly' if is_weekly else 'daily'} one. If {long_date(usual)} is meant, "
            "give that date."
        )
    return only, None


def _looks_short_dated(expiry: date, listed: Collection[date], nominal: Nominal) -> bool:
    """Neither the market's monthly day nor its eve, in a contract that otherwise expires on those days."""
    has_monthly_days = any(other == nominal(Month(other.year, other.month)) for other in listed)
    days_early = (nominal(Month(expiry.year, expiry.month)) - expiry).days
    return has_monthly_days and days_early not in (0, 1)
