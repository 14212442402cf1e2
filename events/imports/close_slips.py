"""Signs that a share's closes are not as published: a back-adjusted history, weekly bars, or float noise."""

from collections.abc import Iterator, Mapping
from datetime import date, timedelta
from decimal import Decimal
from itertools import pairwise

from contracts.queries.calendars import ONE_DAY, Calendar
from contracts.reference.notation import long_date, plain

from .evidence.subjects import with_count

Rows = Mapping[date, tuple[Decimal, int]]  # by day, the price and the number of its row
Stored = Mapping[date, Decimal]
# A smaller change than this is a corrected last digit, and not a dividend that was taken out.
_SMALLEST_FACTOR = Decimal("0.002")
_SHORTEST_WEEK = timedelta(days=4)
# The finest tick on Europe's exchanges is 0.0001, and a 32-bit float keeps seven digits.
_DECIMALS, _DIGITS = 4, 7
_DECIMALS_BELOW_ONE = 5


def slips(rows: Rows, stored: Stored, calendar: Calendar) -> Iterator[tuple[int, str]]:
    """Each doubtful row's number, with the message for it."""
    news = {day: row for day, row in rows.items() if stored.get(day) != row[0]}
    if news:
        yield from _back_adjusted(news, stored)
        yield from _bars(rows, stored, calendar)
        yield from _float_noise(news)


def _back_adjusted(news: Rows, stored: Stored) -> Iterator[tuple[int, str]]:
    """Two factors are one if they differ by no more than the rounding of the prices explains."""
    spans = []
    for day, (price, number) in news.items():
        if day in stored and abs(price / stored[day] - 1) >= _SMALLEST_FACTOR:
            rounding = Decimal(5).scaleb(-max(_decimals(price), 2) - 1) + price / 10_000
            spans.append(((price - rounding) / stored[day], (price + rounding) / stored[day], number, day))
    alike = [span for low, high in pairwise(sorted(spans)) if high[0] <= low[1] for span in (low, high)]
    if alike:
        _, _, number, day = min(alike, key=lambda span: span[2])
        factor = news[day][0] / stored[day]
        message = (
            f"the file scales {len(set(alike))} stored closes by a common factor, here {factor:.4f} "
            f"(the close of {long_date(day)} is {plain(stored[day], 2)}). Is this a history that was adjusted "
            "afterwards for a dividend or a split? Adjustments need the prices as they were."
        )
        yield number, message


def _bars(rows: Rows, stored: Stored, calendar: Calendar) -> Iterator[tuple[int, str]]:
    """A weekly or monthly bar is dated by its first day, and holds the close of its last."""
    days = sorted(rows)
    # Sites add the latest day to such a history, whatever day of the week that is.
    starts = days[:-1] if len(days) > 3 else days
    if len(starts) < 2 or any(later - earlier < _SHORTEST_WEEK for earlier, later in pairwise(starts)):
        return
    if all(calendar.before(day).month != day.month for day in starts):
        period = "month"
    elif all(calendar.before(day) < day - timedelta(days=day.weekday()) for day in starts):
        period = "week"
    else:
        return
    holds_a_later_close = any(stored.get(day + ONE_DAY * ahead) == rows[day][0] for day in days for ahead in (3, 4))
    if len(starts) > 2 or holds_a_later_close:
        message = (
            f"each row is dated the first trading day of a {period}. Are these {period}ly bars? Each of those holds "
            f"the close of the {period}'s last day. Download daily prices instead."
        )
        yield rows[days[0]][1], message


def _float_noise(news: Rows) -> Iterator[tuple[int, str]]:
    noisy = [(number, price) for price, number in news.values() if _has_too_many_digits(price)]
    if noisy:
        message = (
            "this has more digits than an exchange quotes. Has a program added them, or was the price calculated? "
            "Round it to the published close."
        )
        yield min(noisy)[0], with_count(message, len(noisy))


def _has_too_many_digits(price: Decimal) -> bool:
    decimals = _decimals(price)
    if price < 1:
        return decimals > _DECIMALS_BELOW_ONE
    return decimals > _DECIMALS or (decimals > 2 and price.adjusted() + 1 + decimals > _DIGITS)


def _decimals(price: Decimal) -> int:
    return len(plain(price).partition(".")[2])
