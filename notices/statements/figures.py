"""A notice's figures for each series, from which any firm's amounts follow."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from decimal import Decimal
from functools import cached_property
from typing import Any

from events.calculation.currency import as_paid, main_unit
from events.calculation.rounding import EXACT
from events.models import Adjustment, MarketEvent
from events.results.correction_diff import Replacement, margin_per_contract, replacements

from ..models import CashEntry, Notice
from .rows import CashKey, Held, PositionRow, rows_of, times

Kind = CashEntry.Kind
_WORTH_NAMING = 900  # a query that names more series is little quicker than reading them all


def notice_in_force(market_event: MarketEvent) -> Notice | None:
    """The last approved notice that made, corrected or undid the adjustment."""
    return market_event.notices.issued().with_figures().select_related("revision").order_by("revision").last()


class NoticeFigures:
    def __init__(self, notice: Notice, series: Any = None) -> None:
        """With `series`, only those series' figures are read."""
        revision = notice.current
        adjustment = revision.adjustment or revision.replaces
        assert adjustment is not None, "Only a notice with figures has statements."
        self.notice = notice
        self.adjustment: Adjustment = adjustment
        self.currency = adjustment.inputs["currency"]
        self.payment_currency = main_unit(self.currency)
        self.close_outs = _close_outs(notice)
        self._series = series

    @classmethod
    def for_positions(cls, notice: Notice, held: Iterable[Held]) -> "NoticeFigures":
        """Enough for the cash of these positions."""
        series = {row.series_id for row in held}
        return cls(notice, series if len(series) <= _WORTH_NAMING else None)

    @cached_property
    def lines(self) -> dict[int, Replacement]:
        """By series."""
        changes = replacements(self.notice.current.replaces, self.notice.current.adjustment, self._series)
        return {change.now.series_id: change for change in changes}

    @cached_property
    def contract_ids(self) -> dict[str, int]:
        """By code."""
        both = filter(None, (self.notice.current.replaces, self.notice.current.adjustment))
        return {spec["code"]: spec["id"] for adjustment in both for spec in adjustment.inputs["contracts"]}

    @cached_property
    def _replaced_close_outs(self) -> dict[int, Decimal]:
        if (replaced := self.notice.current.replaces_id) is None:
            return {}
        earlier = Notice.objects.issued().filter(revision__adjustment=replaced, pk__lt=self.notice.pk)
        notice = earlier.order_by("pk").last()
        return _close_outs(notice) if notice else {}

    def takes_ex_price(self, series_id: int) -> bool:
        return series_id in self.lines and self.lines[series_id].now.reference_price is not None

    def bears_cash(self, series_id: int, ex_prices: Mapping[int, Decimal]) -> bool:
        """Whether a position in the series pays or receives anything, now or once the ex date's price is in."""
        return series_id in self.lines and bool(
            self.lines[series_id].now.equalisation
            or self.close_outs.get(series_id)
            or self.takes_ex_price(series_id)
            or series_id in ex_prices
        )

    def nets(self, held: Iterable[Held], ex_prices: Mapping[int, Decimal]) -> dict[tuple[int, str], int]:
        """By series and account, all of these positions that makes a difference to the cash."""
        return {
            (row.series_id, row.account): row.long - row.short
            for row in held
            if row.long != row.short and self.bears_cash(row.series_id, ex_prices)
        }

    def rows(self, held: Iterable[Held], ex_prices: Mapping[int, Decimal]) -> list[PositionRow]:
        rows = rows_of(held, self.lines, ex_prices, self.close_outs, self._replaced_close_outs)
        return rows if self.notice.current.replaces_id else [row._replace(difference=None) for row in rows]

    def cash(self, held: Iterable[Held], ex_prices: Mapping[int, Decimal]) -> dict[CashKey, Decimal]:
        """The entries that these positions call for, as `cash_of` their `rows`. An amount of zero needs none."""
        sums: dict[tuple[str, str, str], int] = defaultdict(int)
        cents_each = self._cents_each
        for series_id, account, long, short in held:
            for code, kind, cents in cents_each.get(series_id, ()):
                sums[account, code, kind] += cents * (long - short)
            # Margin is rounded for each position.
            if series_id in ex_prices and series_id in self.lines:
                line = self.lines[series_id].now
                if margin := times(margin_per_contract(line, ex_prices[series_id]), long - short):
                    sums[account, line.code, Kind.VARIATION_MARGIN.value] += _in_cents(margin)
        paid = {CashKey(*key): as_paid(EXACT.scaleb(cents, -2), self.currency) for key, cents in sums.items()}
        return {key: amount for key, amount in paid.items() if amount}

    @cached_property
    def _cents_each(self) -> dict[int, list[tuple[str, str, int]]]:
        """By series, its code and each kind of cash that the holder of one contract gets, margin aside."""
        found = defaultdict(list)
        for key, (_, line) in self.lines.items():
            if line.equalisation:
                found[key].append((line.code, Kind.EQUALISATION.value, -_in_cents(line.equalisation)))
            if close_out := self.close_outs.get(key):
                found[key].append((line.code, Kind.CLOSE_OUT.value, _in_cents(close_out)))
        return found


def _in_cents(amount: Decimal) -> int:
    cents = EXACT.scaleb(amount, 2)
    assert cents == int(cents), "Equalisation and close-outs are stored with two decimals."
    return int(cents)


def _close_outs(notice: Notice) -> dict[int, Decimal]:
    return {int(key): Decimal(amount) for key, amount in notice.current.content["close_outs"].items()}
