"""A published adjustment beside the one that replaces it, series by series."""

from collections.abc import Iterator
from decimal import Decimal
from typing import Any, NamedTuple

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
                **restored,
            ),
        )
