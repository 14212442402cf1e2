"""Where each settlement price stands on a small chart of its chain. The template draws it."""

from collections import defaultdict
from collections.abc import Collection, Sequence
from datetime import date
from decimal import Decimal
from typing import NamedTuple

from django.db.models import Count, Q

from contracts.reference.notation import long_date, plain
from events.calculation.request import OPTION
from events.models import Adjustment, AdjustmentLine

LEFT, RIGHT, TOP, BOTTOM = 56, 570, 22, 150
MOST_CHARTS, MOST_EXPIRIES, MOST_LABELS = 3, 3, 3


class Point(NamedTuple):
    x: str
    y: str
    title: str
    is_outlier: bool
    label: str

    @property
    def anchor(self) -> str:
        """Which end of the label stands at the point, so that it stays inside the chart."""
        return "end" if Decimal(self.x) > (LEFT + RIGHT) // 2 else "start"


class Curve(NamedTuple):
    kind: str
    points: list[Point]


class Chart(NamedTuple):
    caption: str
    curves: list[Curve]
    x_range: tuple[str, str]
    y_range: tuple[str, str]


def chain_charts(adjustment: Adjustment, outliers: Collection[int]) -> list[Chart]:
    """A chart for each contract with an outlier, or else one of the contract with the most prices."""
    priced = adjustment.lines.exclude(settlement_price=None).exclude(settlement_price=0, open_interest=0)
    counts = priced.values_list("contract_id").annotate(
        wrong=Count("pk", filter=Q(series__in=outliers)), all=Count("pk")
    )
    ranked = sorted((row for row in counts.order_by() if row[2] > 1), key=lambda row: (-row[1], -row[2], row[0]))
    chosen = [key for key, wrong, _ in ranked[:MOST_CHARTS] if wrong] or [key for key, *_ in ranked[:1]]
    specs = {spec["id"]: spec for spec in adjustment.inputs["contracts"]}
    charts = []
    for key in chosen:
        lines, code = priced.filter(contract=key), specs[key]["code"]
        if specs[key]["kind"] == OPTION:
            flagged = lines.filter(series__in=outliers)
            days = (flagged if flagged.exists() else lines).order_by("expiry").values_list("expiry", flat=True)
            expiries = list(days.distinct()[:MOST_EXPIRIES])
            lines = lines.filter(expiry__in=expiries)
            if lines.order_by().values("old_strike").distinct().count() < 2:
                continue  # one strike makes no curve
            caption = f"{code}: settlement prices by strike, for {', '.join(map(long_date, expiries))}."
            caption += " Calls fall to the right, and puts rise."
        else:
            caption = f"{code}: settlement prices by expiry."
        charts.append(_chart(caption, list(lines.order_by("old_strike", "expiry")), outliers))
    return charts


def _chart(caption: str, lines: Sequence[AdjustmentLine], outliers: Collection[int]) -> Chart:
    places = [Decimal(line.expiry.toordinal()) if line.old_strike is None else line.old_strike for line in lines]
    prices = [line.settlement_price or Decimal(0) for line in lines]
    first, last, highest = min(places), max(places), max(prices) or Decimal(1)
    curves: dict[tuple[str, date | None], list[Point]] = defaultdict(list)
    labels = 0
    for line, place, price in zip(lines, places, prices, strict=True):
        x = LEFT + (place - first) / (last - first) * (RIGHT - LEFT) if last > first else Decimal(LEFT + RIGHT) / 2
        y = BOTTOM - price / highest * (BOTTOM - TOP)
        name = long_date(line.expiry) if line.old_strike is None else f"{line.type} {plain(line.old_strike, 2)}"
        title, is_outlier = f"{name}: {plain(price, 2)}", line.series_id in outliers
        if is_outlier:
            labels += 1
        label = title if is_outlier and labels <= MOST_LABELS else ""
        curves[line.type, line.expiry if line.type else None].append(
            Point(f"{x:.1f}", f"{y:.1f}", title, is_outlier, label)
        )
    ends = [
        long_date(line.expiry) if line.old_strike is None else plain(line.old_strike, 2)
        for line in (lines[0], lines[-1])
    ]
    kinds = {"C": "calls", "P": "puts", "": "futures"}
    drawn = [Curve(kinds[type_], points) for (type_, _), points in curves.items()]
    if labels:
        caption += " A red ring marks a figure that disagrees."
    return Chart(caption, drawn, (ends[0], ends[1]), ("0", plain(highest, 2)))
