"""The rows of a notice's payment tables, read from the adjustments that its revision names."""

from collections.abc import Iterable
from decimal import Decimal
from functools import cache
from typing import Protocol

from events.models import Adjustment
from events.results.correction_diff import NOTHING, replacements
from events.results.lines import FormattedLine, formatted_lines
from events.results.wording import UNKNOWN, number, short_day

from ..models.content import Block, Content, PaymentsBlock, TableBlock

Payment = tuple[FormattedLine, tuple[Decimal | None, ...]]  # the last figure is what is paid


class Source(Protocol):
    """A revision, or a proposal for one."""

    @property
    def content(self) -> Content: ...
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
        shown = formatted_lines(source.adjustment, lines.order_by("id")[:limit])
        rows = (
            (line, (line.old_strike, line.strike, line.undivided_lot, line.settlement_price, line.equalisation))
            for line in shown
        )
        return _table(block, rows, lines.count())
    if block["type"] == "equalisation_difference":
        paid = Adjustment.objects.filter(pk=block["paid"] or 0).first() if "paid" in block else source.replaces
        differences = equalisation_differences(paid, source.adjustment)[block["contract"]]
        return _table(block, differences[:limit], len(differences))
    return block


def equalisation_differences(old: Adjustment | None, new: Adjustment | None) -> dict[int, list[Payment]]:
    """By contract id, the series with open interest whose payment changes."""
    ids = {
        spec["code"]: spec["id"] for adjustment in (old, new) if adjustment for spec in adjustment.inputs["contracts"]
    }
    found: dict[int, list[Payment]] = {key: [] for key in ids.values()}
    for change in replacements(old, new):
        if change.equalisation_difference and change.now.open_interest != 0:
            before = (change.was and change.was.equalisation) or NOTHING
            figures = (
                change.now.old_strike,
                change.now.strike,
                before,
                change.now.equalisation or NOTHING,
                change.equalisation_difference,
            )
            found[ids[change.now.code]].append((change.now, figures))
    return found


def _table(block: PaymentsBlock, payments: Iterable[Payment], count: int) -> TableBlock:
    words, figure, date = block["words"], cache(number), cache(short_day)
    rows = []
    for line, amounts in payments:
        payer = words["holder" if amounts[-1] > 0 else "writer"] if amounts[-1] else UNKNOWN
        kind = words[line.type] + (" " + words["flex"] if line.flex else "")
        rows.append([date(line.expiry), kind, *(figure(f"{amount:f}") for amount in amounts), payer])
    return {"type": "table", "caption": block["caption"], "columns": block["columns"], "rows": rows, "count": count}
