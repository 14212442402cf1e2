"""Which of a contract's expiries a month stands for."""

from collections.abc import Collection
from datetime import date

from contracts.files.dates import Month
from contracts.reference.notation import long_date

FRIDAY = 4


def expiry_meant(code: str, listed: Collection[date], usual: date) -> tuple[date | None, str | None]:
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
    if _looks_short_dated(only, listed):
        return only, (
            f"The month is taken as {long_date(only)}, the only expiry that {code} has in it, although that looks "
            f"like a {'weekly' if only.weekday() == FRIDAY else 'daily'} one. If {long_date(usual)} is meant, "
            "give that date."
        )
    return only, None


def _looks_short_dated(expiry: date, listed: Collection[date]) -> bool:
    """Neither the third Friday nor its eve, in a contract that otherwise expires on third Fridays."""
    has_third_fridays = any(other == Month(other.year, other.month).third_friday for other in listed)
    days_early = (Month(expiry.year, expiry.month).third_friday - expiry).days
    return has_third_fridays and days_early not in (0, 1)
