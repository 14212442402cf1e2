"""The share price that the options and futures imply, held against the one that was given."""

from collections.abc import Iterator, Sequence
from datetime import date
from decimal import Decimal
from statistics import median
from typing import NamedTuple

from contracts.reference.notation import long_date, plain

from ..request import FUTURE, Contract, Series
from .chains import ENOUGH_PAIRS, Expiry, count_prices, price_of
from .evidence import ZERO, Evidence
from .findings import Finding, Outcome, Outlier, Topic, about

# How far each kind of witness is from a real close, as a share of it, beyond what interest and dividends explain.
CHAIN_NOISE, PAIR_NOISE, FUTURE_NOISE = Decimal("0.008"), Decimal("0.02"), Decimal("0.025")
# A put that is worth less than this share of the price shows that its call is deep in the money.
WORTHLESS_PUT = Decimal("0.005")
MOVE_SINCE_LAST_CLOSE = Decimal("0.25")
# From one day to the next, the derivatives and the close move alike to within this share of it.
MOVE_NOISE = Decimal("0.005")
# A dividend that is not on record, or the cost of borrowing the share, holds the derivatives up to this far below it.
STANDING_DISCOUNT = Decimal("0.1")
# A future that has moved this much further than a calm share is itself the slip.
CALM, LONE_MOVE = Decimal("0.05"), Decimal("0.04")
# A future without an expiry is most likely a near one. It gets this part of a year's interest and dividends.
UNDATED = Decimal("0.5")


class Witness(NamedTuple):
    """The share price that some series imply, and the range in which a real close would lie."""

    name: str
    price: Decimal
    lowest: Decimal
    highest: Decimal
    is_decisive: bool = False
    future: Series | None = None
    move: Decimal | None = None  # since the day before

    def accepts(self, price: Decimal, possible_move: Decimal) -> bool:
        return self.lowest * (1 - possible_move) <= price <= self.highest * (1 + possible_move)


class Reference(NamedTuple):
    """The share price that single series are held against, and how far off it may be."""

    price: Decimal
    margin: Decimal = ZERO


Chains = Sequence[tuple[Contract, list[Expiry]]]


def check_share_price(evidence: Evidence, chains: Chains) -> tuple[Finding | None, Reference | None]:
    """If the given price fails, the implied one is the reference, so that one slip does not fail every series."""
    price = evidence.share_price
    witnesses = [*_options(evidence, chains), *_futures(evidence)]
    witnesses = [witness for witness in witnesses if witness.is_decisive][:1] or witnesses
    if price is None:
        return None, _without_a_price(evidence, witnesses)
    given, own = plain(price, 2), Reference(price, price * evidence.leeway)
    if not witnesses:
        message = f"No future, and no call with its put, has a price to hold {given} against."
        return Finding(Topic.CUM_PRICE, Outcome.UNCHECKED, message), own
    if stale := _left_unchanged(price, witnesses, evidence):
        return stale, Reference(witnesses[0].price, witnesses[0].highest - witnesses[0].lowest)
    for witness in witnesses:
        if witness.accepts(price, evidence.leeway) and not _is_overruled(witness, witnesses, price, evidence):
            return Finding(Topic.CUM_PRICE, Outcome.AGREED, f"The share price is {given}, and {_says(witness)}."), own
    if standing := _at_a_standing_discount(price, witnesses[0], evidence):
        return standing, own
    if _are_themselves_wrong(witnesses, price, evidence):
        message = f"Too few series have a sound price to hold {given} against."
        return Finding(Topic.CUM_PRICE, Outcome.UNCHECKED, message), own
    best = witnesses[0]
    message = f"The share price is {given}, but {' and '.join(map(_says, witnesses[:2]))}."
    if ZERO < price - best.price <= price * STANDING_DISCOUNT and not _has_moved_apart(price, best, evidence):
        message += f" Is the price wrong, or is a dividend of about {about(price - best.price)} missing?"
    futures = [Outlier(witness.future, "disagrees with the share price") for witness in witnesses if witness.future]
    finding = Finding(Topic.CUM_PRICE, Outcome.FAILED, message, futures, best.price)
    return finding, Reference(best.price, best.highest - best.lowest)


def _close_before(evidence: Evidence) -> Decimal | None:
    """None unless the share's move and the derivatives' are over the same days."""
    return evidence.day_before.close if evidence.day_before and not evidence.possible_move else None


def _has_moved_apart(price: Decimal, witness: Witness, evidence: Evidence) -> bool | None:
    """Whether the share and the witness have moved differently since the day before. None if that is not known."""
    close = _close_before(evidence)
    if close is None or witness.move is None:
        return None
    return abs(price - close - witness.move) > price * MOVE_NOISE


def _left_unchanged(price: Decimal, witnesses: list[Witness], evidence: Evidence) -> Finding | None:
    if price != _close_before(evidence) or not all(_has_moved_apart(price, one, evidence) for one in witnesses):
        return None
    assert evidence.day_before is not None
    best = witnesses[0]
    implied = price + (best.move or ZERO)
    message = (
        f"The share price is {plain(price, 2)}, as on {long_date(evidence.day_before.day)}, but since then "
        f"{best.name} a move to {about(implied)}. Is it that day's close?"
    )
    return Finding(Topic.CUM_PRICE, Outcome.FAILED, message, implied_price=implied)


def _at_a_standing_discount(price: Decimal, witness: Witness, evidence: Evidence) -> Finding | None:
    """A gap that was there the day before is no slip in today's price."""
    gap = price - witness.price
    if not ZERO < gap <= price * STANDING_DISCOUNT or _has_moved_apart(price, witness, evidence) is not False:
        return None
    message = (
        f"The share price is {plain(price, 2)}, and {_says(witness)}, with the same gap as on the day before. "
        f"Is a dividend of about {about(gap)} missing, or is the share costly to borrow?"
    )
    return Finding(Topic.CUM_PRICE, Outcome.AGREED, message)


def _move(weights: Sequence[tuple[Series, int]], evidence: Evidence) -> Decimal | None:
    """How far these series, each bought or sold, have moved together since the day before."""
    before, move = evidence.day_before.prices if evidence.day_before else {}, ZERO
    for series, weight in weights:
        if not (earlier := before.get(series.id)):
            return None
        move += weight * (price_of(series) - earlier)
    return move


def _is_overruled(pair: Witness, witnesses: list[Witness], price: Decimal, evidence: Evidence) -> bool:
    """A dividend leaves a lone pair a wide range. Where the future stands in that range is then the better guide."""
    futures = [witness for witness in witnesses if witness.future]
    return (
        pair.future is None
        and abs(pair.price - price) > price * PAIR_NOISE
        and any(pair.accepts(future.price, ZERO) for future in futures)
        and not any(future.accepts(price, evidence.leeway) for future in futures)
    )


def _says(witness: Witness) -> str:
    return f"{witness.name} {about(witness.price)}"


def _are_themselves_wrong(witnesses: list[Witness], price: Decimal, evidence: Evidence) -> bool:
    """Whether a few series that are far from the share price are the slip, and not that price."""
    if witnesses[0].is_decisive:
        return False
    if _is_a_lone_leap(witnesses[0], price, evidence):
        return True
    if close := evidence.last_close:
        nearest = min(abs(witness.price - close) for witness in witnesses)
        return abs(price - close) <= close * MOVE_SINCE_LAST_CLOSE < nearest
    priced = sum(map(count_prices, evidence.contracts))
    return priced <= 2 and not price / 2 < witnesses[0].price < price * 2 and len(witnesses) == priced


def _is_a_lone_leap(witness: Witness, price: Decimal, evidence: Evidence) -> bool:
    """Whether the only future has leapt, while the previous close backs the share price."""
    close = _close_before(evidence)
    if not (close and witness.future and witness.move) or len(_priced_futures(evidence)) > 1:
        return False
    return abs(price - close) <= min(close * CALM, abs(witness.move) - price * LONE_MOVE)


def _without_a_price(evidence: Evidence, witnesses: list[Witness]) -> Reference | None:
    if evidence.last_close and not (witnesses and witnesses[0].is_decisive):
        return Reference(evidence.last_close, evidence.last_close * MOVE_SINCE_LAST_CLOSE)
    return Reference(witnesses[0].price, witnesses[0].highest - witnesses[0].lowest) if witnesses else None


def _options(evidence: Evidence, chains: Chains) -> Iterator[Witness]:
    """The nearest expiry whose pairs agree, or failing that the nearest with a pair or two."""
    expiries = [(contract, expiry) for contract, own in chains if contract.weight is None for expiry in own]
    usable = [entry for entry in expiries if entry[1].forward]
    usable = usable or [entry for entry in expiries if 0 < len(entry[1].call_less_put) < ENOUGH_PAIRS]
    if not usable:
        return
    contract, expiry = min(usable, key=lambda entry: entry[1].day or date.max)
    pairs, dividend = expiry.near_the_money, evidence.next_dividend
    if_european = median(pair.forward + dividend for pair in pairs)
    # An American call is exercised before the dividend if its put is worth less than that.
    if_american = median(pair.strike + pair.call + min(dividend - pair.put, ZERO) for pair in pairs)
    if if_american <= 0:
        return
    may_be_american = contract.exercise != "european"
    noise = evidence.yardstick(if_european) * (CHAIN_NOISE if expiry.forward else PAIR_NOISE)
    lowest = (if_american if may_be_american else if_european) - evidence.interest_until(expiry.day, if_european)
    # Where a share is hard to borrow, the traded pairs stand below it, and only the untraded ones give its price.
    of_all_pairs = median(pair.forward + dividend for pair in expiry.pairs) if expiry.forward else if_european
    highest = max(if_european + evidence.dividends_until(expiry.day, if_european), of_all_pairs)
    if may_be_american:
        highest = max(highest, _exercise_value(expiry, if_european))
    name = f"the calls and puts of {_named(contract, expiry.day)} imply"
    price = if_american if may_be_american else if_european
    spreads = (((expiry.calls.first[pair.strike], 1), (expiry.puts.first[pair.strike], -1)) for pair in pairs)
    moves = [move for spread in spreads if (move := _move(spread, evidence)) is not None]
    move = median(moves) if 2 * len(moves) > len(pairs) else None
    yield Witness(name, price, lowest - noise, highest + noise, is_decisive=expiry.forward is not None, move=move)


def _exercise_value(expiry: Expiry, price: Decimal) -> Decimal:
    """American calls that are deep in the money give the share price whatever dividend is still to come."""
    deep = [pair.strike + pair.call for pair in expiry.pairs if pair.put < price * WORTHLESS_PUT]
    return median(deep) if len(deep) >= ENOUGH_PAIRS else ZERO


def _priced_futures(evidence: Evidence) -> list[tuple[Contract, Series]]:
    """Nearest first. Of those without an expiry, the one closest to the share price is taken to be the nearest."""
    net = evidence.share_price - evidence.next_dividend if evidence.share_price else ZERO

    def nearness(row: tuple[Contract, Series]) -> tuple[date, Decimal, str]:
        contract, series = row
        return series.expiry or date.max, abs(price_of(series) - (ZERO if series.expiry else net)), contract.code

    on_the_share = (contract for contract in evidence.contracts if contract.kind == FUTURE and contract.weight is None)
    rows = ((contract, series) for contract in on_the_share for series in contract.series if series.settlement_price)
    return sorted(rows, key=nearness)


def _futures(evidence: Evidence) -> Iterator[Witness]:
    """The nearest future, and the next two as well if the second disagrees with it."""
    witnesses = []
    for contract, series in _priced_futures(evidence)[:3]:
        price = price_of(series) + evidence.next_dividend
        noise, part = price * FUTURE_NOISE, 1 if series.expiry else UNDATED
        lowest = price - part * evidence.interest_until(series.expiry, price) - noise
        highest = price + part * evidence.dividends_until(series.expiry, price) + noise
        name, move = f"the future {_named(contract, series.expiry)} implies", _move([(series, 1)], evidence)
        witnesses.append(Witness(name, price, lowest, highest, future=series, move=move))
    if len(witnesses) > 1 and not witnesses[1].accepts(witnesses[0].price, ZERO):
        yield from witnesses  # they disagree, so any of them may be the right one
    else:
        yield from witnesses[:1]


def _named(contract: Contract, expiry: date | None) -> str:
    return f"{contract.code} {long_date(expiry)}" if expiry else contract.code
