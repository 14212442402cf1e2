"""Whoever held a series before its lot was split holds as many contracts of its remainder class."""

from collections.abc import Collection
from datetime import date

from django.db.models import Max

from ..db.bulk import insert_rows
from ..models import Contract, Position, Series


def carry_positions(contract: Contract, *, member_id: int, day: date) -> None:
    """Copy a member's positions of that day to the remainders that have been split off the contract since."""
    remainders = Series.objects.filter(contract__remainder_of=contract, listed_on__gt=day, withdrawn_on=None)
    if not remainders.exists():
        return
    held = Position.objects.filter(member=member_id, day=day, series__remainders__in=remainders)
    key = ("member_id", "day", "series_id", "account")
    rows = [
        (member_id, day.isoformat(), *row) for row in held.values_list("series__remainders", "account", "long", "short")
    ]
    insert_rows(Position, (*key, "long", "short"), rows, key=key)


def carry_latest_positions(contracts: Collection[Contract], ex_date: date) -> None:
    """For each member, carry the last positions from before the ex date."""
    for contract in contracts:
        before = Position.objects.filter(series__contract=contract, day__lt=ex_date)
        for member_id, day in before.order_by().values_list("member_id").annotate(Max("day")):
            carry_positions(contract, member_id=member_id, day=day)
