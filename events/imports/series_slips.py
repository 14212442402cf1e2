"""New series that are valid but look mistyped. Each check gives a row number, a column's key and a message."""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterator, Mapping
from datetime import date
from decimal import Decimal

from dateutil.relativedelta import relativedelta

from contracts.files.dates import EXCELS_FIRST
from contracts.queries.calendars import ONE_DAY, Calendar
from contracts.reference.expiries import THIRD_FRIDAY, ExpiryDays
from contracts.reference.notation import plain, trimmed
from contracts.services.series import NewSeries

from .chain import Chain, Listed, Name
from .evidence.subjects import with_count

# A strike in the wrong unit is 100 times out, and a contract's own strikes seldom span a factor of 10.
FAR = 10
# Exchanges list new strikes well within this factor of the share price.
FAR_FROM_THE_SHARE = 5
# Few adjustments change a lot by this factor.
FAR_FROM_THE_STANDARD_LOT = 5


def slips(
    chain: Chain,
    rows: Mapping[NewSeries, int],
    calendar: Calendar,
    monthly: Collection[date] = (),
    days: ExpiryDays = THIRD_FRIDAY,
) -> Iterator[tuple[int, str, str]]:
    """`monthly` are the days on which the contract's monthly series end."""
    standard = [name for name in map(Name._make, chain.by_name) if not all(listed.flex for listed in chain.named(name))]
    expiries = {*monthly, *(name.expiry for name in standard)}
    first_rows = {new.expiry: number for new, number in reversed(list(rows.items())) if not new.flex}
    for expiry, number in first_rows.items():
        if expiry not in expiries and (why := _odd_expiry(expiry, calendar, days)):
            yield number, "expiry", why
    lepos = _lepo_strikes(chain)
    strikes = [name.strike for name in standard if name.strike and name.strike not in lepos]
    span = (min(strikes), max(strikes)) if strikes else None
    for new, number in rows.items():
        if why := _twin(chain, new):
            yield number, "lot_size", why
        if why := _odd_strike(chain, new, span):
            yield number, "strike", why


def _lepo_strikes(chain: Chain) -> set[Decimal | None]:
    return set(chain.terms.filter(series__lepo=True).values_list("strike", flat=True))


def _odd_expiry(expiry: date, calendar: Calendar, days: ExpiryDays) -> str | None:
    if not calendar.is_open(expiry):
        return f"{calendar.name} is closed on this day."
    if expiry.day == 1:
        return EXCELS_FIRST
    usual = days.nominal(expiry.year, expiry.month)
    if calendar.before(expiry + relativedelta(weekday=usual.weekday()) + ONE_DAY) != expiry:
        return (
            f"This is a {expiry:%A}, and series expire on {usual:%A}s. "
            "Excel turns a month such as Jan27 into 27 January. Is this the expiry?"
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


def strikes_far_from(
    price: Decimal | None, chain: Chain, rows: Mapping[NewSeries, int]
) -> Iterator[tuple[int, str, str]]:
    """Strikes far from the share's price, unless the contract has such strikes already."""
    if price is None:
        return
    lepos = _lepo_strikes(chain)
    listed = {strike for _, _, strike in chain.by_name if strike} - lepos
    low = min({price / FAR_FROM_THE_SHARE, *listed})
    high = max({price * FAR_FROM_THE_SHARE, *listed})
    far = [number for new, number in rows.items() if new.strike and not new.lepo and not low <= new.strike <= high]
    if far:
        message = (
            f"The share stands at about {chain.currency} {price:.2f}. Is this strike in {chain.currency}, and for "
            f"{chain.contract}?"
        )
        yield min(far), "strike", with_count(message, len(far))


def odd_lots(
    chain: Chain, rows: Mapping[NewSeries, int], *, may_differ_by_expiry: bool = False
) -> Iterator[tuple[int, str, str]]:
    """Lots that neither the contract's standard nor its other series explain, each at its first row."""
    by_version, by_expiry = _listed_lots(chain)
    former = {entry[0] for entries in chain.former.values() for entry in entries}
    standard = chain.contract.standard_lot
    odd: dict[str, list[int]] = defaultdict(list)
    own_lots = _lots_of_expiries(chain, rows) if may_differ_by_expiry else {}
    for new, number in rows.items():
        peers, neighbours = by_version[new.version], by_expiry[new.expiry, new.version]
        own = own_lots.get(new.expiry)
        is_revised = own and not all(_is_beyond_an_adjustment(new.lot_size, lot) for lot in {standard, *peers})
        if new.lot_size in former and neighbours and new.lot_size not in neighbours and not new.flex:
            why = f"This is a lot from before an adjustment. The other series of this expiry have {_lots(neighbours)}."
        elif own and new.lot_size not in own:
            why = f"The other series of this expiry have {_lots(own)}."
        elif is_revised or new.lot_size in peers or (new.lot_size == standard and not (new.version and peers)):
            continue
        elif peers and not new.lepo:
            why = f"The other series of {chain.contract}{_of_version(new)} have lots of {_lots(peers)}."
        elif _is_beyond_an_adjustment(new.lot_size, standard):
            why = f"The standard lot of {chain.contract} is {plain(standard)}."
        else:
            continue
        odd[f"{why} Is {plain(new.lot_size)} right?"].append(number)
    for message, numbers in odd.items():
        yield min(numbers), "lot_size", with_count(message, len(numbers))


def _listed_lots(chain: Chain) -> tuple[dict[int, set[Decimal]], dict[tuple[date, int], set[Decimal]]]:
    """By version, and by expiry and version."""
    by_version: dict[int, set[Decimal]] = defaultdict(set)
    by_expiry: dict[tuple[date, int], set[Decimal]] = defaultdict(set)
    for (expiry, _, _), entries in chain.by_name.items():
        for listed in map(Listed._make, entries):
            by_version[listed.version].add(listed.lot_size)
            if not listed.flex:
                by_expiry[expiry, listed.version].add(listed.lot_size)
    return by_version, by_expiry


def _lots_of_expiries(chain: Chain, rows: Collection[NewSeries]) -> dict[date, set[Decimal]]:
    """Those on record, and for a new expiry the one that most of its rows have."""
    counts: dict[date, Counter[Decimal]] = defaultdict(Counter)
    for new in rows:
        counts[new.expiry][new.lot_size] += 1
    return {day: chain.lots_by_expiry.get(day) or {lots.most_common(1)[0][0]} for day, lots in counts.items()}


def _is_beyond_an_adjustment(lot: Decimal, standard: Decimal) -> bool:
    """A contract's first series may come with lots that were adjusted before the desk took it over."""
    return max(lot, standard) >= min(lot, standard) * FAR_FROM_THE_STANDARD_LOT


def _of_version(new: NewSeries) -> str:
    return f" with version {new.version}" if new.version else ""


def _lots(lots: set[Decimal]) -> str:
    return " or ".join(map(plain, sorted(lots)[:4]))
