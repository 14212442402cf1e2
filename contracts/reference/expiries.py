"""The day on which contracts usually expire. The calculation uses this too, so it needs no Django."""

from datetime import date, timedelta


def third_friday(year: int, month: int) -> date:
    fifteenth = date(year, month, 15)
    return fifteenth + timedelta(days=(4 - fifteenth.weekday()) % 7)
