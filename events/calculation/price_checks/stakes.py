"""The money that depends on an input."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from decimal import Decimal
from fractions import Fraction
from functools import cached_property

from ..errors import InvalidInput
from ..ratio import work_out_ratio
from ..request import OPTION, Request
from ..rounding import CENTS, EXACT
from ..series import ENDED, ContractResult
from .findings import money


class CashPerPoint(Mapping[str, Decimal]):
    """By series id, what one contract pays or receives for each unit of its price. It is worked out only if asked."""

    def __init__(self, calculate: Callable[[], tuple[Sequence[ContractResult], Decimal]]) -> None:
        """`calculate` gives the contracts' results and the ratio."""
        self._calculate = calculate

    @cached_property
    def _by_series(self) -> dict[str, Decimal]:
        found, (results, ratio) = {}, self._calculate()
        for result in results:
            for line in result.lines:
                lot = EXACT.multiply(line.whole_lot, ratio)
                if result.contract.kind == OPTION:
                    found[line.old.id] = Decimal(0) if line.equalisation is None else abs(lot - line.old.lot_size)
                else:
                    found[line.old.id] = lot if result.changes_terms or result.outcome == ENDED else Decimal(0)
        return found

    def __getitem__(self, series_id: str) -> Decimal:
        return self._by_series[series_id]

    def __iter__(self) -> Iterator[str]:
        return iter(self._by_series)

    def __len__(self) -> int:
        return len(self._by_series)


def effect_on_ratio(request: Request, alternative: Request, opening: str) -> str:
    """A sentence on what changes if the alternative is right. It is empty if either gives no ratio."""
    try:
        working, other = work_out_ratio(request), work_out_ratio(alternative)
    except InvalidInput:
        return ""
    if not request.method.has_ratio:
        return ""
    if working.ratio == other.ratio:
        return f"{opening} the ratio would be the same."
    change = f"{opening} the ratio would be {other.ratio:f} instead of {working.ratio:f}"
    if other.s2 is None:
        return f"{change}."
    # Each old share of a lot becomes 1 / R shares, and each of those is really worth S2 times the right ratio.
    per_share = abs(other.s2 * (Fraction(other.ratio) / Fraction(working.ratio) - 1))
    series = [series for contract in request.contracts for series in contract.series]
    if shares := sum(Fraction(row.lot_size) * row.open_interest for row in series if row.open_interest):
        stake = money(CENTS.fraction(per_share * shares), request.currency)
        return f"{change}, which puts {stake} at stake in the value of what the open contracts deliver."
    return f"{change}, which puts {money(CENTS.fraction(per_share * 100), request.currency)} at stake in a lot of 100."
