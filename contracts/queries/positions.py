"""What a member holds, as far as the positions on file tell."""

from collections import defaultdict
from datetime import date

from django.db.models import CharField, Exists, F, Max, OuterRef, Q, QuerySet, Subquery, Value
from django.db.models.functions import Concat

from ..models import Position, Series


def latest_positions(
    member_id: int | None, *, alive_on: date, until: date = date.max, **contracts: object
) -> QuerySet[Position]:
    """In each contract, the open positions of the last day that has any row. `contracts` are lookups on `Contract`."""
    own = Position.objects.filter(member=member_id or 0, day__lte=until)
    series = Series.objects.filter(**{f"contract__{key}": value for key, value in contracts.items()})
    last = _last_days(own, series.filter(expiry__gte=alive_on))
    # A later day can have rows only in series that have expired since. Nothing was then held in the others.
    if expired := _expired_since(last, alive_on, until):
        later = _last_days(own, Series.objects.filter(expired))
        last = {key: day for key, day in last.items() if later.get(key, day) <= day}
    held = own.filter(day__in=set(last.values()), series__contract__in=last, series__expiry__gte=alive_on)
    # One list of pairs is quick however many days there are, which an OR for each day is not.
    pairs = held.alias(pair=Concat("series__contract", Value(" "), "day", output_field=CharField()))
    return pairs.filter(pair__in=[f"{key} {day}" for key, day in last.items()]).exclude(long=0, short=0)


def _last_days(own: QuerySet[Position], series: QuerySet[Series]) -> dict[int, date]:
    """By contract. Each series looks up its last row, so that the positions of earlier days are never read."""
    days = own.filter(series=OuterRef("pk")).order_by("-day").values("day")
    return dict(series.filter(Exists(days)).values_list("contract").annotate(last=Max(Subquery(days[:1]))))


def _expired_since(days: dict[int, date], alive_on: date, until: date) -> Q:
    """The series that could have a row after their contract's day. A file names only those alive on its own day."""
    by_month = defaultdict(list)
    for key, day in days.items():
        if day < min(alive_on, until):
            by_month[day.replace(day=1)].append(key)
    since = [Q(contract__in=keys, expiry__gte=month, expiry__lt=alive_on) for month, keys in by_month.items()]
    return Q(*since, _connector=Q.OR)


def still_listed(held: QuerySet[Position], day: date) -> QuerySet[Position]:
    """Leave out the positions in series that have been closed out or withdrawn by `day`.

    A position that moves to a new code is on file under both. It counts under the old one until the ex date.
    """
    yet_to_move = Series.objects.exclude(remainder_of=None).filter(
        listed_on__gt=day, remainder_of__withdrawn_on=F("listed_on")
    )
    return held.exclude(series__withdrawn_on__lte=day).exclude(series__in=yet_to_move)
