"""The rows of a notice's payment tables, read from the adjustments that its revision names."""

from collections.abc import Iterable
from decimal import Decimal
from functools import cache
from typing import Any, Protocol

from events.models import Adjustment
from events.presentation import ShownLine, shown_lines
from events.replacement import NOTHING, replacements
from events.wording import UNKNOWN, number, short_day

from .blocks import Block

Payment = tuple[ShownLine, tuple[Decimal | None, ...]]  # the last figure is what is paid


class Source(Protocol):
    """A revision, or a proposal for one."""

    @property
    def content(self) -> Any: ...
    @property
    def adjustment(self) -> Adjustment | None: ...
    @property
    def replaces(self) -> Adjustment | None: ...


def with_rows(block: Block, source: Source, limit: int | None) -> Block:
    """A block made by `blocks.payments` as a table. Any other is left as it is."""
    if block["type"] == "equalisation" and source.adjustment:
        lines = source.adjustment.lines.filter(contract_id=block["contract"], equalisation__isnull=False).exclude(
            open_interest=0
        )
        shown = shown_lines(source.adjustment, lines.order_by("id")[:limit])
        rows = (
            (one, (one.old_strike, one.strike, one.lot_size, one.settlement_price, one.equalisation)) for one in shown
        )
        return _table(block, rows, lines.count())
    if block["type"] == "equalisation_difference":
        differences = equalisation_differences(source.replaces, source.adjustment)[block["contract"]]
        return _table(block, differences[:limit], len(differences))
    return block


def equalisation_differences(old: Adjustment | None, new: Adjustment | None) -> dict[int, list[Payment]]:
    """By contract id, the series with open interest whose payment changes."""
    ids = {one["code"]: one["id"] for adjustment in (old, new) if adjustment for one in adjustment.inputs["contracts"]}
    found: dict[int, list[Payment]] = {key: [] for key in ids.values()}
    for one in replacements(old, new):
        if one.equalisation_difference and one.now.open_interest != 0:
            before = (one.was and one.was.equalisation) or NOTHING
            figures = (
                one.now.old_strike,
                one.now.strike,
                before,
                one.now.equalisation or NOTHING,
                one.equalisation_difference,
            )
            found[ids[one.now.code]].append((one.now, figures))
    return found


def _table(block: Block, payments: Iterable[Payment], count: int) -> Block:
    words, figure, date = block["words"], cache(number), cache(short_day)
    rows = []
    for line, amounts in payments:
        payer = words["holder" if amounts[-1] > 0 else "writer"] if amounts[-1] else UNKNOWN
        kind = words[line.type] + (" " + words["flex"] if line.flex else "")
        rows.append([date(line.expiry), kind, *(figure(f"{amount:f}") for amount in amounts), payer])
    return {**block, "type": "table", "rows": rows, "count": count}
