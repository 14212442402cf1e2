"""A published adjustment beside the one that replaces it, series by series."""

from collections.abc import Iterator, Mapping
from decimal import Decimal
from typing import Any, NamedTuple

from ..calculation.rounding import EXACT
from ..models import Adjustment
from .lines import FormattedLine, formatted_lines

NOTHING = Decimal("0.00")


class Replacement(NamedTuple):
    was: FormattedLine | None
    now: FormattedLine

    @property
    def equalisation_difference(self) -> Decimal | None:
        """Per contract, what is still to be paid. Positive: by the holder."""
        before = self.was.equalisation if self.was else None
        if before is None and self.now.equalisation is None:
            return None
        return (self.now.equalisation or NOTHING) - (before or NOTHING)

    @property
    def close_out_difference(self) -> Decimal:
        """Per contract, what is still to be paid. Positive: to the holder."""
        return (self.now.close_out or NOTHING) - ((self.was and self.was.close_out) or NOTHING)


def replacements(old: Adjustment | None, new: Adjustment | None, series: Any = None) -> Iterator[Replacement]:
    """Each series under both adjustments. One that is only in `old` gets its earlier terms back.

    With `series`, only those series are given.
    """

    def lines_of(adjustment: Adjustment) -> Iterator[FormattedLine]:
        return formatted_lines(adjustment, None if series is None else adjustment.lines.filter(series__in=series))

    before = {line.series_id: line for line in lines_of(old)} if old else {}
    for line in lines_of(new) if new else ():
        yield Replacement(before.pop(line.series_id, None), line)
    for was in before.values():
        restored: dict[str, Any] = {"strike": was.old_strike, "lot_size": was.old_lot_size, "version": was.old_version}
        yield Replacement(
            was,
            was._replace(
                adjusted=False,
                equalisation=None,
                reference_price=None,
                position_factor=1,
                fair_value=None,
                close_out=None,
                remainder_lot=None,
                remainder_code=None,
                moved_to=None,
                **restored,
            ),
        )


def series_added(old: Adjustment | None, new: Adjustment | None) -> set[int]:
    """The series that a correction has and the adjustment that it replaces lacked."""
    if not (old and new):
        return set()
    return set(new.lines.exclude(series__in=old.lines.values("series")).values_list("series_id", flat=True))


def margin_per_contract(line: FormattedLine, ex_price: Decimal) -> Decimal | None:
    """The first day's variation margin on one future of the cum day, unrounded. Positive: to the buyer.

    Without a reference price the future has its old terms, and the margin is measured from its settlement price.
    """
    start = line.settlement_price if line.reference_price is None else line.reference_price
    if start is None or line.strike is not None or line.fair_value is not None:
        return None
    if line.keeps_value and line.reference_price is not None and line.settlement_price is not None:
        carried_at = EXACT.multiply(line.settlement_price, line.old_lot_size)
        return EXACT.subtract(EXACT.multiply(ex_price, line.undivided_lot * line.position_factor), carried_at)
    return EXACT.multiply(EXACT.subtract(ex_price, start), line.undivided_lot * line.position_factor)


class MarginChange(NamedTuple):
    line: FormattedLine
    ex_price: Decimal
    was: Decimal
    now: Decimal


def margin_changes(old: Adjustment, new: Adjustment | None, ex_prices: Mapping[int, Decimal]) -> list[MarginChange]:
    """The futures whose margin was issued on these prices, and comes out differently under the new adjustment."""
    changes = []
    for was, now in replacements(old, new, list(ex_prices)) if ex_prices else ():
        price = ex_prices[now.series_id]
        before = (margin_per_contract(was, price) if was else None) or NOTHING
        after = margin_per_contract(now, price) or NOTHING
        if before != after:
            changes.append(MarginChange(now, price, before, after))
    return changes
