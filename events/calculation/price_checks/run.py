"""All the price checks, on whatever the evidence holds."""

from collections.abc import Iterator, Sequence
from decimal import ROUND_HALF_UP, Context, localcontext

from ..request import FUTURE, OPTION, Contract
from .chains import Expiry, count_prices, expiries_of
from .day_before import check_open_interest, repeated_prices
from .evidence import Evidence
from .findings import Finding, Outcome, Outlier, Topic, wrong_prices
from .futures import dividend_future_outliers, future_outliers
from .options import option_outliers
from .series_terms import check_series_terms
from .share_price import Reference, check_share_price

# The checks only estimate, but must do so alike whatever the caller's decimal context is.
_ESTIMATING = Context(prec=28, rounding=ROUND_HALF_UP)


def check_prices(evidence: Evidence) -> list[Finding]:
    with localcontext(_ESTIMATING):
        return list(_findings(evidence))


def _findings(evidence: Evidence) -> Iterator[Finding]:
    chains = [(contract, expiries_of(contract) if contract.kind == OPTION else []) for contract in evidence.contracts]
    of_the_share, reference = check_share_price(evidence, chains)
    if of_the_share:
        yield of_the_share
    forwards = {
        expiry.day: expiry.forward
        for contract, expiries in chains
        for expiry in expiries
        if expiry.forward and contract.weight is None
    }
    for contract, expiries in chains:
        if contract.kind == OPTION:
            outliers = list(option_outliers(contract, expiries, reference, evidence))
        elif contract.kind == FUTURE:
            outliers = list(future_outliers(contract, forwards, reference, evidence))
        else:
            outliers = list(dividend_future_outliers(contract, reference, evidence))
        if outliers:
            yield wrong_prices(contract, outliers, evidence, _hint(contract, expiries, outliers, evidence))
        else:
            yield repeated_prices(contract, evidence) or _nothing_found(contract, expiries, reference, evidence)
    for contract in evidence.contracts:
        if of_the_terms := check_series_terms(contract, reference.price if reference else None, evidence):
            yield of_the_terms
    for contract in evidence.contracts if evidence.day else ():
        yield check_open_interest(contract, evidence)


def _hint(contract: Contract, expiries: list[Expiry], outliers: Sequence[Outlier], evidence: Evidence) -> str:
    if any(expiry.looks_swapped for expiry in expiries):
        return "Calls and puts seem to be swapped."
    too_high = [row for row, _, expected in outliers if expected and (row.settlement_price or 0) > expected]
    if len(too_high) > 1 and 2 * len(too_high) > count_prices(contract):
        return f"Are the prices in {evidence.currency}?"
    return ""


def _nothing_found(
    contract: Contract, expiries: list[Expiry], reference: Reference | None, evidence: Evidence
) -> Finding:
    count = count_prices(contract)
    if not count:
        return Finding(Topic.SETTLEMENT_PRICES, Outcome.UNCHECKED, f"No series of {contract.code} has a price.")
    before = evidence.day_before
    witnesses = {
        "the share price": reference is not None and contract.weight is None,
        "their calls or puts": any(expiry.forward or (reference and expiry.call_less_put) for expiry in expiries),
        "their neighbours": count > 1 and (reference is not None or contract.kind == FUTURE),
        "the day before": before is not None and any(before.prices.get(series.id) for series in contract.series),
    }
    names = [name for name, is_known in witnesses.items() if is_known]
    prices = f"The {count} prices of {contract.code}" if count > 1 else f"The one price of {contract.code}"
    if not names:
        return Finding(Topic.SETTLEMENT_PRICES, Outcome.UNCHECKED, f"{prices} could be compared with nothing.")
    together = " and ".join(filter(None, (", ".join(names[:-1]), names[-1])))
    return Finding(Topic.SETTLEMENT_PRICES, Outcome.AGREED, f"{prices} {'fit' if count > 1 else 'fits'} {together}.")
