"""The desk's check that what some members pay, others receive."""

from collections import Counter
from decimal import Decimal
from typing import NamedTuple

from contracts.models import Position
from events.models import Adjustment
from events.replacement import NOTHING

from .statement import times


class Balance(NamedTuple):
    members: int
    paid: Decimal
    received: Decimal
    unbalanced_series: int

    @property
    def net(self) -> Decimal:
        return self.received - self.paid


def balance_of(adjustment: Adjustment) -> Balance:
    """Summed from the same figure for each position that its member's statement shows."""
    per_contract = dict(adjustment.lines.values_list("series_id", "equalisation"))
    held = Position.objects.filter(day=adjustment.inputs["settlement_day"], series__lines__adjustment=adjustment)
    members, net_positions, paid, received = set(), Counter[int](), NOTHING, NOTHING
    for member_id, series_id, long, short in held.values_list("member_id", "series_id", "long", "short"):
        members.add(member_id)
        net_positions[series_id] += long - short
        amount = times(per_contract[series_id], short - long) or NOTHING
        paid, received = paid - min(amount, NOTHING), received + max(amount, NOTHING)
    return Balance(len(members), paid, received, sum(map(bool, net_positions.values())))
