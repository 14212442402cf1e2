"""A contract's figures as a whole, held against the day before and the members' positions."""

from decimal import Decimal

from contracts.reference.notation import grouped, long_date, plain

from ..request import DIVIDEND_FUTURE, Contract, Series
from .evidence import Evidence
from .findings import Finding, Outcome, Outlier, Topic, listed, money
from .share_price import Reference

UNKNOWN_MOVE = Decimal("0.1")
# So many unchanged prices are no coincidence. Fewer are enough if the share has moved by more than a trifle.
MANY_PRICES, TRIFLE = 8, Decimal("0.005")
LOWEST_TELLING_PRICE = Decimal("0.05")
# Open interest of at least this many contracts neither vanishes nor grows or shrinks this many times in a day.
TELLING_INTEREST, INTEREST_TIMES = 20, 20


def share_move(evidence: Evidence, share: Reference) -> Decimal:
    """How far the share has moved since the day before, or may have."""
    close = evidence.day_before.close if evidence.day_before else None
    return share.margin + (abs(share.price - close) if close else share.price * UNKNOWN_MOVE)


def repeated_prices(contract: Contract, evidence: Evidence) -> Finding | None:
    """Dividend futures and the cheapest options often do stand still."""
    before = evidence.day_before
    if before is None or contract.kind == DIVIDEND_FUTURE:
        return None
    prices = before.unadjusted_prices or before.prices
    compared = []
    for series in contract.series:
        if (series.settlement_price or 0) > LOWEST_TELLING_PRICE and (earlier := prices.get(series.id)) is not None:
            if series.settlement_price != earlier:
                return None
            compared.append(series)
    if not compared:
        return None
    price, close = evidence.share_price, before.close
    move = abs(price - close) if price and close else Decimal(0)
    should_have_moved = before.unadjusted_prices or (close and len(compared) > 1 and move > close * TRIFLE)
    if len(compared) < MANY_PRICES and not should_have_moved:
        return None
    day = long_date(before.day)
    message = f"All {len(compared)} prices of {contract.code} are those of {day}. Was that day's file sent again?"
    if move and price:
        message += f" The share has moved from {close:f} to {plain(price, 2)}."
    if move and evidence.cash_per_point:
        points = sum(evidence.cash_per_point.get(row.id, 0) * (row.open_interest or 0) for row in compared)
        message += f" Up to {money(move * points, evidence.currency)} of members' cash is at stake."
    outliers = [Outlier(series, f"has the price of {day}") for series in compared]
    return Finding(Topic.SETTLEMENT_PRICES, Outcome.FAILED, message, outliers)


def check_open_interest(contract: Contract, evidence: Evidence) -> Finding:
    known = [series for series in contract.series if series.open_interest is not None]
    if not known:
        return _finding(Outcome.UNCHECKED, f"No open interest is given for {contract.code}.")
    total = sum([series.open_interest or 0 for series in known])
    earlier = _earlier_interest(known, evidence)
    held = {series.id: evidence.positions.get(series.id, 0) for series in known} if evidence.positions else {}
    short = [series for series in known if held[series.id] > (series.open_interest or 0)] if held else []
    if short:
        outliers = [
            Outlier(series, f"has an open interest of {series.open_interest}, but members hold {held[series.id]}")
            for series in short
        ]
        missing = [(series, held[series.id] - (series.open_interest or 0)) for series in short]
        return _finding(Outcome.FAILED, f"{listed(contract, outliers)} {_value_of(missing, evidence)}", outliers)
    agreed = []
    if earlier and evidence.day_before:
        now, then = sum(series.open_interest or 0 for series, _ in earlier), sum(count for _, count in earlier)
        on_that_day = f"{grouped(then)} on {long_date(evidence.day_before.day)}"
        if _is_a_leap(now, then):
            outliers = [Outlier(series, f"had {count}") for series, count in earlier if count or now > then]
            message = f"The open interest of {contract.code} is {grouped(now)}, but was {on_that_day}."
            return _finding(Outcome.FAILED, f"{message} {_value_of(earlier, evidence)}", outliers)
        agreed.append(f"it was {on_that_day}")
    if any(held.values()):
        agreed.append(f"members hold {grouped(sum(held.values()))}")
    if not agreed:
        message = (
            f"{contract.code} has {grouped(total)}. No earlier figure or position is on record to hold that against."
        )
        return _finding(Outcome.UNCHECKED, message)
    return _finding(Outcome.AGREED, f"{contract.code} has {grouped(total)}, and {' and '.join(agreed)}.")


def _earlier_interest(known: list[Series], evidence: Evidence) -> list[tuple[Series, int]]:
    before = evidence.day_before.open_interest if evidence.day_before else {}
    return [(series, count) for series in known if (count := before.get(series.id)) is not None] if before else []


def _is_a_leap(now: int, then: int) -> bool:
    if now == 0:
        return then > 0
    return then >= TELLING_INTEREST and max(now, then) >= INTEREST_TIMES * min(now, then)


def _value_of(contracts: list[tuple[Series, int]], evidence: Evidence) -> str:
    value = sum(
        (count * series.lot_size * (series.strike or series.settlement_price or 0) for series, count in contracts),
        Decimal(0),
    )
    return f"Positions with a contract value of {money(value, evidence.currency)} are at stake." if value else ""


def _finding(outcome: Outcome, message: str, outliers: list[Outlier] | None = None) -> Finding:
    return Finding(Topic.OPEN_INTEREST, outcome, message.strip(), outliers or ())
