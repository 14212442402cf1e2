"""Whether today's inputs would still give the figures that were published."""

from collections.abc import Iterable
from typing import Any

from ..calculation.engine import calculate
from ..calculation.errors import InvalidInput
from ..calculation.result_format import write_portion
from ..calculation.terms_format import read_terms
from ..inputs.gathering import Inputs
from ..models import Adjustment
from .changed_inputs import counted_dividends

_STATED = ("cum_price", "fx", "new_name", "new_isin")


def has_drifted(inputs: Inputs, published: Adjustment) -> bool:
    """Whether a published figure would now differ. A late price or open interest that changes none does not count."""
    if inputs.fingerprint == published.fingerprint:
        return False
    if any(inputs.head.get(key) != published.inputs.get(key) for key in _STATED):
        return True
    if counted_dividends(inputs.head) != counted_dividends(published.inputs):
        return True
    if set(inputs.request.terms) != set(read_terms(published.inputs["terms"])):
        return True
    try:
        result = calculate(inputs.request, check_prices=False)
    except InvalidInput:
        return True
    portions = [
        [write_portion(portion) for portion in contract_result.portions] for contract_result in result.contracts
    ]
    if list(filter(None, portions)) != [
        contract["portions"] for contract in published.summary["contracts"] if contract["portions"]
    ]:
        return True
    fresh = (
        (int(line.old.id), line.old.open_interest, *line[1:])
        for contract_result in result.contracts
        for line in contract_result.lines
    )
    figures = (
        "strike",
        "lot_size",
        "version",
        "reference_price",
        "equalisation",
        "position_factor",
        "fair_value",
        "close_out",
        "remainder_lot",
    )
    return _that_matter(fresh) != _that_matter(published.lines.values_list("series_id", "open_interest", *figures))


def _that_matter(lines: Iterable[tuple[Any, ...]]) -> dict[int, tuple[Any, ...]]:
    """The figures to compare. Payments are left out where there is no open interest, since nobody makes them."""
    return {
        key: (strike, lot, rest, version, factor, value, (price, payment, cash) if interest != 0 else None)
        for key, interest, strike, lot, version, price, payment, factor, value, cash, rest in lines
    }
