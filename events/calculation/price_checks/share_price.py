"""The share price that the options and futures imply, held against the one that was given."""

from collections.abc import Iterator, Sequence
from datetime import date
from decimal import Decimal
from statistics import median
from typing import NamedTuple

from contracts.reference.notation import long_date, plain

from ..request import FUTURE, Contract, Series
from .chains import ENOUGH_PAIRS, Expiry, has_price, price_of
from .evidence import ZERO, Evidence
from .findings import Finding, Outcome, Outlier, Topic, about

# How far each kind of witness is from a real close, as a share of it, beyond what interest and dividends explain.
CHAIN_NOISE, PAIR_NOISE, FUTURE_NOISE = Decimal("0.008"), Decimal("0.02"), Decimal("0.025")
# A put that is worth less than this share of the price shows that its call is deep in the money.
WORTHLESS_PUT = Decimal("0.005")
MOVE_SINCE_LAST_CLOSE = Decimal("0.25")


class Witness(NamedTuple):
    """The share price that some series imply, and the range in which a real close would lie."""

    name: str
    price: Decimal
    lowest: Decimal
    highest: Decimal
    is_decisive: bool = False
    future: Series | None = None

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
    given, own = plain(price, 2), Reference(price, price * evidence.possible_move)
    if not witnesses:
        message = f"No future, and no call with its put, has a price to hold {given} against."
        return Finding(Topic.CUM_PRICE, Outcome.UNCHECKED, message), own
    for witness in witnesses:
        if witness.accepts(price, evidence.possible_move) and not _is_overruled(witness, witnesses, price, evidence):
            return Finding(Topic.CUM_PRICE, Outcome.AGREED, f"The share price is {given}, and {_says(witness)}."), own
    if _are_themselves_wrong(witnesses, price, evidence):
        message = f"Too few series have a sound price to hold {given} against."
        return Finding(Topic.CUM_PRICE, Outcome.UNCHECKED, message), own
    best = witnesses[0]
    message = f"The share price is {given}, but {' and '.join(map(_says, witnesses[:2]))}."
    futures = [Outlier(witness.future, "disagrees with the share price") for witness in witnesses if witness.future]
    finding = Finding(Topic.CUM_PRICE, Outcome.FAILED, message, futures, best.price)
    return finding, Reference(best.price, best.highest - best.lowest)


def _is_overruled(pair: Witness, witnesses: list[Witness], price: Decimal, evidence: Evidence) -> bool:
    """A dividend leaves a lone pair a wide range. Where the future stands in that range is then the better guide."""
    futures = [witness for witness in witnesses if witness.future]
    return (
        pair.future is None
        and abs(pair.price - price) > price * PAIR_NOISE
        and any(pair.accepts(future.price, ZERO) for future in futures)
        and not any(future.accepts(price, evidence.possible_move) for future in futures)
    )


def _says(witness: Witness) -> str:
    return f"{witness.name} {about(witness.price)}"


def _are_themselves_wrong(witnesses: list[Witness], price: Decimal, evidence: Evidence) -> bool:
    """Whether a few series that are far from the share price are the slip, and not that price."""
    if witnesses[0].is_decisive:
        return False
    if close := evidence.last_close:
        nearest = min(abs(witness.price - close) for witness in witnesses)
        return abs(price - close) <= close * MOVE_SINCE_LAST_CLOSE < nearest
    priced = sum(has_price(series) for contract in evidence.contracts for series in contract.series)
    return priced <= 2 and not price / 2 < witnesses[0].price < price * 2 and len(witnesses) == priced


def _without_a_price(evidence: Evidence, witnesses: list[Witness]) -> Reference | None:
    if evidence.last_close and not (witnesses and witnesses[0].is_decisive):
        return Reference(evidence.last_close, evidence.last_close * MOVE_SINCE_LAST_CLOSE)
    return Reference(witnesses[0].price, witnesses[0].highest - witnesses[0].lowest) if witnesses else None


def _options(evidence: Evidence, chains: Chains) -> Iterator[Witness]:
    """The nearest expiry whose pairs agree, or failing that the nearest with a pair or two."""
    expiries = [(contract, expiry) for contract, own in chains if contract.weight is None for expiry in own]
    usable = [entry for entry in expiries if entry[1].forward]
    usable = usable or [entry for entry in expiries if 0 < len(entry[1].pairs) < ENOUGH_PAIRS]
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
    noise = if_european * (CHAIN_NOISE if expiry.forward else PAIR_NOISE)
    lowest = (if_american if may_be_american else if_european) - evidence.interest_until(expiry.day, if_european)
    # Where a share is hard to borrow, the traded pairs stand below it, and only the untraded ones give its price.
    of_all_pairs = median(pair.forward + dividend for pair in expiry.pairs) if expiry.forward else if_european
    highest = max(if_european + evidence.dividends_until(expiry.day, if_european), of_all_pairs)
    if may_be_american:
        highest = max(highest, _exercise_value(expiry, if_european))
    name = f"the calls and puts of {_named(contract, expiry.day)} imply"
    price = if_american if may_be_american else if_european
    yield Witness(name, price, lowest - noise, highest + noise, is_decisive=expiry.forward is not None)


def _exercise_value(expiry: Expiry, price: Decimal) -> Decimal:
    """American calls that are deep in the money give the share price whatever dividend is still to come."""
    deep = [pair.strike + pair.call for pair in expiry.pairs if pair.put < price * WORTHLESS_PUT]
    return median(deep) if len(deep) >= ENOUGH_PAIRS else ZERO


def _futures(evidence: Evidence) -> Iterator[Witness]:
    """The nearest future, and the next two as well if the second disagrees with it."""
    futures = sorted(
        (
            (series.expiry or date.max, price_of(series), contract.code, contract, series)
            for contract in evidence.contracts
            if contract.kind == FUTURE and contract.weight is None
            for series in contract.series
            if has_price(series) and series.settlement_price
        ),
        key=lambda row: row[:3],
    )[:3]
    witnesses = []
    for _, settlement, _, contract, series in futures:
        price = settlement + evidence.next_dividend
        noise = price * FUTURE_NOISE
        lowest = price - evidence.interest_until(series.expiry, price) - noise
        highest = price + evidence.dividends_until(series.expiry, price) + noise
        witnesses.append(
            Witness(f"the future {_named(contract, series.expiry)} implies", price, lowest, highest, future=series)
        )
    if len(witnesses) > 1 and not witnesses[1].accepts(witnesses[0].price, ZERO):
        yield from witnesses  # they disagree, so any of them may be the right one
    else:
        yield from witnesses[:1]


def _named(contract: Contract, expiry: date | None) -> str:
    return f"{contract.code} {long_date(expiry)}" if expiry else contract.code
