"""The lot that a notice's first sentence speaks of."""

from decimal import Decimal

from contracts.reference.notation import plain
from events.models.records import LotChange

from . import remainder
from .brief import Brief


def typical_row(brief: Brief) -> LotChange:
    """The lots of a standard series, of an option if there is one."""
    rows = [(contract, row) for contract in (*brief.options, *brief.futures) for row in contract["lots"]]
    _contract, row = min(
        rows, key=lambda pair: (pair[1]["lepo"], Decimal(pair[1]["old_lot_size"]) != Decimal(pair[0]["standard_lot"]))
    )
    return row


def typical_lot(brief: Brief) -> tuple[str, str]:
    row = typical_row(brief)
    old, new = Decimal(row["old_lot_size"]), remainder.undivided_lot(row)
    return plain(old), plain(old) if old == Decimal(new) else new


def other_futures_lot(brief: Brief) -> str | None:
    """What the typical lot becomes for a future, where the rulebook rounds that differently from an option's."""
    old, new = map(Decimal, typical_lot(brief))
    rows = (row for contract in brief.futures for row in contract["lots"] if Decimal(row["old_lot_size"]) == old)
    lot = next(map(remainder.undivided_lot, rows), None)
    return lot if brief.options and lot and Decimal(lot) != new else None
