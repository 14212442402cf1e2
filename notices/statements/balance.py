"""The desk's check that what some members pay, others receive."""

from collections import Counter
from datetime import date
from decimal import Decimal
from typing import NamedTuple

from contracts.models import Position
from contracts.queries.positions import latest_positions
from events.models import Adjustment
from events.results.correction_diff import NOTHING

from .statement import times


class Balance(NamedTuple):
    members: int
    paid: Decimal
    received: Decimal
    unbalanced_series: int
    estimated_members: int  # for whom positions from before the cum day stand in

    @property
    def net(self) -> Decimal:
        return self.received - self.paid


def balance_of(adjustment: Adjustment) -> Balance:
    """Sum each position's amount, as it stands on its member's statement."""
    per_contract = {
        key: payment if cash is None else -cash
        for key, payment, cash in adjustment.lines.values_list("series_id", "equalisation", "close_out")
    }
    cum_day = date.fromisoformat(adjustment.inputs["settlement_day"])
    contracts = set(adjustment.lines.values_list("series__contract", flat=True).order_by().distinct())
    on_file = Position.objects.filter(series__contract__in=contracts, day__lte=cum_day)
    held = (
        row
        for member_id in on_file.values_list("member_id", flat=True).order_by().distinct()
        for row in latest_positions(member_id, alive_on=cum_day, until=cum_day, pk__in=contracts).values_list(
            "member_id", "day", "series_id", "long", "short"
        )
    )
    members, estimated, net_positions, paid, received = set(), set(), Counter[int](), NOTHING, NOTHING
    for member_id, day, series_id, long, short in held:
        if series_id not in per_contract:
            continue
        members.add(member_id)
        if day < cum_day:
            estimated.add(member_id)
        net_positions[series_id] += long - short
        amount = times(per_contract[series_id], short - long) or NOTHING
        paid, received = paid - min(amount, NOTHING), received + max(amount, NOTHING)
    return Balance(len(members), paid, received, sum(map(bool, net_positions.values())), len(estimated))
