"""Each future's settlement price, held against the share, the options of its expiry and the day before."""

from collections.abc import Iterator, Mapping
from datetime import date
from decimal import Decimal
from statistics import median

from ..request import Contract, Series
from .chains import has_price, price_of
from .evidence import ZERO, Evidence
from .findings import Outlier, price_outlier
from .share_price import Reference

# As shares of the share price. A future can stand well below the share, for a dividend that is not on record.
NOISE, UNKNOWN_DIVIDEND = Decimal("0.03"), Decimal("0.15")
# No one dividend takes more than this off the future before. From day to day, a future follows the share this closely.
ONE_DIVIDEND, DAILY_NOISE = Decimal("0.1"), Decimal("0.01")
# A year's dividends are seldom more than this share of the price, or this many times another year's or day's.
HIGHEST_DIVIDENDS, DIVIDEND_TIMES = Decimal("0.2"), 7


def future_outliers(
    contract: Contract, forwards: Mapping[date | None, Decimal], reference: Reference | None, evidence: Evidence
) -> Iterator[Outlier]:
    """`forwards` are the prices that the options imply, by expiry."""
    priced = [series for series in contract.series if has_price(series)]
    if contract.weight is not None:
        reference, forwards = None, {}
    if reference is None and len(priced) > 1:
        middle = sorted(map(price_of, priced))[len(priced) // 2]
        reference = Reference(middle, middle * UNKNOWN_DIVIDEND)
    for series in priced:
        forward = forwards.get(series.expiry)
        outlier = reference and _against_the_share(series, priced, forward, reference, evidence)
        if outlier := outlier or _against_the_day_before(series, priced, forward, reference, evidence):
            yield outlier


def _against_the_share(
    series: Series, others: list[Series], forward: Decimal | None, share: Reference, evidence: Evidence
) -> Outlier | None:
    price, net = price_of(series), share.price - evidence.next_dividend
    interest = evidence.interest_until(series.expiry, share.price)
    lowest = net - evidence.dividends_until(series.expiry, share.price) - share.margin
    highest = net + interest + share.margin
    if forward and abs(price - forward) <= share.price * NOISE + interest:
        return None
    if lowest - share.price * NOISE <= price <= highest + share.price * NOISE:
        return None
    nearer = [price_of(other) for other in others if _is_later(series, other)]
    step = share.price * ONE_DIVIDEND + evidence.dividends_until(series.expiry, share.price)
    after_a_dividend = max(lowest - share.price * UNKNOWN_DIVIDEND, min(nearer, default=ZERO) - step)
    if after_a_dividend <= price < lowest and not _is_followed_by_one_above(series, others, lowest):
        return None
    if forward:
        return price_outlier(series, forward, "the options of its expiry imply about")
    return price_outlier(series, net, "the share price implies about")


def _is_followed_by_one_above(series: Series, others: list[Series], price: Decimal) -> bool:
    """A dividend would lower the later futures too."""
    later = [price_of(other) for other in others if _is_later(other, series)]
    return bool(later) and min(later) >= price


def _is_later(series: Series, other: Series) -> bool:
    return (series.expiry or date.min) > (other.expiry or date.max)


def _against_the_day_before(
    series: Series, priced: list[Series], forward: Decimal | None, share: Reference | None, evidence: Evidence
) -> Outlier | None:
    before = evidence.day_before
    earlier = before and before.prices.get(series.id)
    if not (before and earlier):
        return None
    price = price_of(series)
    if not (share and before.close) or share.margin:
        # Without both closes, the other expiries tell how the share has moved.
        moves = [price_of(other) / then for other in priced if (then := before.prices.get(other.id))]
        usual = min(moves, key=lambda move: abs(move - 1)) if len(moves) == 2 else median(moves)
        if abs(price / earlier - usual) > 2 * NOISE:
            return price_outlier(series, earlier * usual, "the day before and the other expiries imply about")
        is_off = max(price, earlier) > 2 * min(price, earlier)
        return price_outlier(series, earlier, "on the day before it stood at") if is_off else None
    # It moves with the share, except on a dividend's ex date, when only the share falls.
    moved, noise = earlier * share.price / before.close, share.price * NOISE
    is_near = min(earlier, moved) - noise <= price <= max(earlier, moved) + noise
    if is_near and not _has_moved_alone(series, priced, forward, before.prices, share.price / before.close):
        return None
    return price_outlier(series, moved, "its price of the day before and the share's move imply about")


def _has_moved_alone(
    series: Series, priced: list[Series], forward: Decimal | None, before: Mapping[str, Decimal | None], move: Decimal
) -> bool:
    """`move` is the share's. News of a dividend would also move the later futures, and the options of the expiry."""
    expected = {other: then * move for other in priced if (then := before.get(other.id))}
    strays = [other for other, price in expected.items() if abs(price_of(other) - price) > price * DAILY_NOISE]
    if strays != [series]:
        return False
    if forward:
        return abs(forward - expected[series]) < abs(forward - price_of(series))
    return any(_is_later(other, series) for other in expected)


def dividend_future_outliers(contract: Contract, share: Reference | None, evidence: Evidence) -> Iterator[Outlier]:
    priced = sorted(filter(has_price, contract.series), key=lambda series: series.expiry or date.max)
    for series in priced:
        price, others = price_of(series), [price_of(other) for other in priced if other is not series]
        earlier = evidence.day_before.prices.get(series.id) if evidence.day_before else None
        # The first expiry after the next dividend settles on at least that dividend.
        least = evidence.next_dividend if series is priced[0] and _counts_next_dividend(series, evidence) else 0
        if earlier and max(price, earlier) > DIVIDEND_TIMES * min(price, earlier):
            yield price_outlier(series, earlier, "on the day before it stood at")
        elif share and contract.weight is None and price > share.price * HIGHEST_DIVIDENDS:
            usual = share.price * HIGHEST_DIVIDENDS
            yield price_outlier(series, min([usual, *others]), "the share and the other expiries suggest at most")
        elif 2 * price < least:
            yield price_outlier(series, evidence.next_dividend, "the ordinary dividend alone is")
        elif len(others) > 1 and price > DIVIDEND_TIMES * max(others) > 0:
            yield price_outlier(series, median(others), "the other expiries stand at about")


def _counts_next_dividend(series: Series, evidence: Evidence) -> bool:
    return evidence.years_to(series.expiry) < 1
