"""Strikes held against the share price, and lots against the contract's other lots and its history."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from datetime import date
from decimal import Decimal
from fractions import Fraction
from math import gcd, lcm

from contracts.reference.notation import plain

from ..request import Contract
from .evidence import Evidence
from .findings import Finding, Outcome, Outlier, Topic, about, listed, money

# A wrong unit or a slipped point is a factor of 10 or 100. After a crash, old strikes can stand far above the share,
# so a strike fails only if a wide gap also parts it from the strikes that are near the price.
STRIKE_TIMES, GAP_TIMES, LOT_TIMES = 6, 4, 8
LOWEST_STRIKE = Decimal("0.01")  # a LEPO's, which has a warning of its own if it is not marked
# Without the contract's history, only a lot that this few series have is doubted.
FEW_SERIES = 2


def check_series_terms(contract: Contract, share_price: Decimal | None, evidence: Evidence) -> Finding | None:
    """None if there is nothing to tell."""
    strikes = sorted(
        {series.strike for series in contract.series if series.strike and not series.lepo} - {LOWEST_STRIKE}
    )
    share_price = share_price if contract.weight is None else None
    outliers = [*(_odd_strikes(contract, strikes, share_price) if share_price else ()), *_odd_lots(contract, evidence)]
    if outliers:
        value = sum(
            (
                (row.open_interest or 0) * row.lot_size * (row.strike or row.settlement_price or 0)
                for row, *_ in outliers
            ),
            Decimal(0),
        )
        stake = f" Positions with a contract value of {money(value, evidence.currency)} are at stake." if value else ""
        return Finding(Topic.STRIKES_AND_LOTS, Outcome.FAILED, listed(contract, outliers) + stake, outliers)
    if not strikes:
        return None
    span = f"The strikes of {contract.code} run from {plain(strikes[0], 2)} to {plain(strikes[-1], 2)}"
    if share_price is None:
        return Finding(Topic.STRIKES_AND_LOTS, Outcome.UNCHECKED, f"{span}. No price is known to hold them against.")
    message = f"{span}, at a share price of {about(share_price)}. No lot stands out."
    return Finding(Topic.STRIKES_AND_LOTS, Outcome.AGREED, message)


def _odd_strikes(contract: Contract, strikes: list[Decimal], price: Decimal) -> Iterator[Outlier]:
    if not strikes or (price / STRIKE_TIMES <= strikes[0] and strikes[-1] <= price * STRIKE_TIMES):
        return
    highest, lowest = price, price
    for strike in (strike for strike in strikes if strike > price):
        if strike <= max(price * STRIKE_TIMES, highest * GAP_TIMES):
            highest = strike
    for strike in (strike for strike in reversed(strikes) if strike < price):
        if strike >= min(price / STRIKE_TIMES, lowest / GAP_TIMES):
            lowest = strike
    odd = {strike for strike in strikes if not lowest <= strike <= highest}
    for series in contract.series if odd else ():
        if series.strike in odd and not series.lepo:
            yield Outlier(series, f"has a strike far from the share price of {about(price)}")


def _odd_lots(contract: Contract, evidence: Evidence) -> Iterator[Outlier]:
    lots = Counter([series.lot_size for series in contract.series])
    if not lots:
        return
    history = evidence.adjusted_series
    usual = lots.most_common(1)[0][0]
    if contract.standard_lot and (history is not None or contract.standard_lot in lots):
        usual = contract.standard_lot
    odd = {lot for lot in lots if max(lot, usual) >= LOT_TIMES * min(lot, usual)}
    strays = set()
    if history is None:
        odd = {lot for lot in odd if lots[lot] <= FEW_SERIES and lots[lot] < lots[usual]}
    elif set(lots) != {usual}:
        strays = _stray_lots(lots, usual)
        if odd or strays:
            adjusted = {series.lot_size for series in contract.series if series.id in history}
            adjusted |= _lots_off_the_grid(contract, usual)
            odd, strays = odd - adjusted, strays - adjusted
    if evidence.customs.lots_by_expiry:
        yield from _lots_unlike_their_expiry(contract, odd, usual, evidence)
        return
    for series in contract.series if odd or strays else ():
        if series.lot_size in strays or (series.lot_size in odd and not series.version):
            reason = f"has a lot of {plain(series.lot_size)}, but the usual one is {plain(usual)}"
            yield Outlier(series, reason)


def _lots_unlike_their_expiry(
    contract: Contract, odd: set[Decimal], usual: Decimal, evidence: Evidence
) -> Iterator[Outlier]:
    """Where each expiry has its own lot, its options and its future share that. `odd` lots are far from the rest."""
    by_expiry: dict[date | None, Counter[Decimal]] = defaultdict(Counter)
    for series in (series for other in evidence.contracts for series in other.series):
        by_expiry[series.expiry][series.lot_size] += 1
    commonest = {expiry: lots.most_common(1)[0] for expiry, lots in by_expiry.items()}
    for series in contract.series:
        lot, count = commonest[series.expiry]
        if series.expiry and count > by_expiry[series.expiry][series.lot_size]:
            yield Outlier(series, f"has a lot of {plain(series.lot_size)}, but its expiry has {plain(lot)}")
        elif series.lot_size in odd:
            yield Outlier(series, f"has a lot of {plain(series.lot_size)}, but the usual one is {plain(usual)}")


def _stray_lots(lots: Counter[Decimal], usual: Decimal) -> set[Decimal]:
    """Whole multiples or parts of the usual lot on a series or two. Most adjustments leave many, or an uneven lot."""
    rare = {lot for lot, count in lots.items() if lot != usual and count <= min(FEW_SERIES, lots[usual])}
    return {lot for lot in rare if (Fraction(max(lot, usual)) / Fraction(min(lot, usual))).denominator == 1}


def _lots_off_the_grid(contract: Contract, usual: Decimal) -> set[Decimal]:
    """A strike between the steps of the usual ones shows an adjustment, even one from before the desk's records."""
    terms = {(series.lot_size, series.strike) for series in contract.series if series.strike}
    grid = [strike.as_integer_ratio() for lot, strike in terms if lot == usual and strike != LOWEST_STRIKE]
    if len(grid) < 2:
        return set()
    numerators, denominators = zip(*grid, strict=True)
    step = Fraction(gcd(*numerators), lcm(*denominators))
    return {lot for lot, strike in terms if lot != usual and Fraction(strike) % step}
