"""What a member holds, as far as the positions on file tell."""

from collections import defaultdict
from datetime import date

from django.db.models import F, Max, Q, QuerySet

from ..models import Position, Series


def latest_positions(
    member_id: int | None, *, alive_on: date, until: date = date.max, **contracts: object
) -> QuerySet[Position]:
    """In each contract, the open positions of the last day that has any row. `contracts` are lookups on `Contract`."""
    own = Position.objects.filter(
        member=member_id or 0, day__lte=until, **{f"series__contract__{key}": value for key, value in contracts.items()}
    )
    by_day = defaultdict(list)
    by_contract = own.values("series__contract").annotate(last=Max("day"), longest=Max("series__expiry")).order_by()
    for contract_id, day in by_contract.filter(longest__gte=alive_on).values_list("series__contract", "last"):
        by_day[day].append(contract_id)
    latest = Q(pk=None)
    for day, contract_ids in by_day.items():
        latest |= Q(day=day, series__contract__in=contract_ids)
    held = Position.objects.filter(latest, member=member_id or 0, day__in=by_day, series__expiry__gte=alive_on)
    return held.exclude(long=0, short=0)


def still_listed(held: QuerySet[Position], day: date) -> QuerySet[Position]:
    """Leave out the positions in series that have been closed out or withdrawn by `day`.

    A position that moves to a new code is on file under both. It counts under the old one until the ex date.
    """
    yet_to_move = Series.objects.filter(listed_on__gt=day, remainder_of__withdrawn_on=F("listed_on"))
    return held.exclude(series__withdrawn_on__lte=day).exclude(series__in=yet_to_move)
