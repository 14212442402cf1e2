"""Which inputs of a published adjustment have changed since, each with its old and its new value."""

from collections.abc import Iterator
from datetime import date
from decimal import Decimal
from fractions import Fraction

from contracts.reference.notation import long_date, plain

from ..calculation.price_checks.findings import name_of
from ..calculation.request import Request
from ..calculation.rounding import expansion
from ..calculation.terms_format import write_terms
from ..inputs.gathering import Inputs
from ..inputs.snapshot import whole_request_of
from ..models import Adjustment
from ..models.records import AdjustmentInputs

NAMED_AT_MOST = 3
_SERIES_INPUTS = {
    "settlement_price": "settlement price",
    "open_interest": "open interest",
    "volatility": "volatility",
    "strike": "strike",
    "lot_size": "lot",
}


def changed_inputs(inputs: Inputs, published: Adjustment) -> list[str]:
    """A sentence each. Of the series, only the first few are named."""
    old, new = whole_request_of(published), inputs.request
    of_series = list(_of_series(old, new))
    if len(of_series) > NAMED_AT_MOST:
        of_series[NAMED_AT_MOST:] = [f"{len(of_series) - NAMED_AT_MOST} more figures of series have changed."]
    return [*_of_the_event(old, new), *_of_the_head(published.inputs, inputs.head), *of_series]


def _was(what: str, old: object, new: object) -> str:
    def shown(value: object) -> str:
        return plain(value, 2) if isinstance(value, Decimal) else str(value)

    if new in (None, ""):
        return f"{what} was {shown(old)}, and has been removed."
    return f"{what} was {'not given' if old in (None, '') else shown(old)}, and is now {shown(new)}."


def _of_the_event(old: Request, new: Request) -> Iterator[str]:
    if old.cum_price != new.cum_price:
        yield _was("The cum price", old.cum_price, new.cum_price)
    if old.announcement_price != new.announcement_price:
        yield _was("The close before the announcement", old.announcement_price, new.announcement_price)
    if old.fx != new.fx:
        rates = (fx and f"{fx.rate:f} {fx.quote} per {fx.base}" for fx in (old.fx, new.fx))
        yield _was("The exchange rate", *rates)
    if old.multiply_positions != new.multiply_positions:
        yield f"Positions were {'' if old.multiply_positions else 'not '}to be multiplied, and that has changed."
    before, after = (
        {(part["kind"], key): value for part in write_terms(terms) for key, value in part.items() if key != "kind"}
        for terms in (set(old.terms) - set(new.terms), set(new.terms) - set(old.terms))
    )
    for kind, key in sorted({*before, *after}):
        if before.get((kind, key)) != after.get((kind, key)):
            what = f"The {key} of the {kind}".replace("_", " ")
            yield _was(what, before.get((kind, key)), after.get((kind, key)))


def counted_dividends(head: AdjustmentInputs) -> dict[tuple[str, str], str]:
    """By contract and ex date, the ordinary dividends before the event that a dividend future counts."""
    has_its_own = any(part["kind"] == "ordinary_dividend" for part in head["terms"])
    return {
        (spec["code"], day): amount
        for spec in head["contracts"]
        for day, amount in spec.get("dividends", {}).items()
        if not (has_its_own and day == head["ex_date"])
    }


def _of_the_head(old: AdjustmentInputs, new: AdjustmentInputs) -> Iterator[str]:
    if old["new_name"] != new["new_name"]:
        yield _was("The new name", old["new_name"], new["new_name"])
    if old["new_isin"] != new["new_isin"]:
        yield _was("The new ISIN", old["new_isin"], new["new_isin"])
    before, after = counted_dividends(old), counted_dividends(new)
    for code, day in sorted({*before, *after}):
        amounts = [own.get((code, day)) for own in (before, after)]
        if amounts[0] != amounts[1]:
            what = f"The dividend of {long_date(date.fromisoformat(day))} that {code} counts"
            yield _was(what, *(amount and expansion(Fraction(amount), 8, 2) for amount in amounts))
    specs = {spec["id"]: spec for spec in old["contracts"]}
    for spec in new["contracts"]:
        for key in ("strike_decimals", "price_decimals", "tick", "standard_lot", "exercise"):
            if spec["id"] in specs and specs[spec["id"]].get(key) != spec.get(key):
                what = f"The setting “{key.replace('_', ' ')}” of {spec['code']}"
                yield _was(what, specs[spec["id"]].get(key), spec.get(key))
    if old["rulebook"]["name"] != new["rulebook"]["name"]:
        yield _was("The rulebook", old["rulebook"]["name"], new["rulebook"]["name"])


def _of_series(old: Request, new: Request) -> Iterator[str]:
    before = {series.id: (contract, series) for contract in old.contracts for series in contract.series}
    for contract in new.contracts:
        for series in contract.series:
            if series.id not in before:
                yield f"{name_of(contract, series)} was not in the notice, and is listed now."
                continue
            was = before.pop(series.id)[1]
            for field, label in _SERIES_INPUTS.items() if was != series else ():
                if getattr(was, field) != getattr(series, field):
                    yield _was(f"The {label} of {name_of(contract, was)}", getattr(was, field), getattr(series, field))
    yield from (f"{name_of(*entry)} was in the notice, and is no longer listed." for entry in before.values())
