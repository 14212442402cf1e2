"""Carrying a position across the events that multiply it."""

from collections.abc import Iterable
from datetime import date

from ..models import AdjustmentLine


def position_factors(series_ids: Iterable[int], *, after: date) -> dict[int, int]:
    """By series, what a position held at the close of `after` has been multiplied by since."""
    lines = AdjustmentLine.objects.filter(
        series_id__in=list(series_ids), position_factor__gt=1, adjustment__applied_to__ex_date__gt=after
    )
    factors: dict[int, int] = {}
    for key, factor in lines.values_list("series_id", "position_factor"):
        factors[key] = factors.get(key, 1) * factor
    return factors
