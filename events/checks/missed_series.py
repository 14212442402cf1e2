"""Series that were entered after an adjustment with their terms from before it, and wait for its correction."""

from collections.abc import Iterator

from django.db.models import Exists, OuterRef, Q, QuerySet

from contracts.models import Series
from contracts.reference.notation import long_date

from ..inputs.gathering import Inputs, affected_terms
from ..models import MarketEvent
from .waits import Wait, WaitCode


def _awaiting() -> QuerySet[Series]:
    return Series.objects.filter(awaits_correction=True)


def may_have_missed_series() -> Q:
    """Picks the applied market events that such a series may belong to, however long ago they went ex."""
    on_its_market = _awaiting().filter(
        Q(listed_on=None) | Q(listed_on__lt=OuterRef("ex_date")),
        Q(contract__company=OuterRef("event__company"))
        | Q(contract__company__family=OuterRef("event__company__family")),
        contract__market=OuterRef("market"),
        expiry__gte=OuterRef("ex_date"),
        withdrawn_on=None,
    )
    return Q(Exists(on_its_market), state=MarketEvent.State.APPLIED, market__in=_awaiting().values("contract__market"))


def missed_before(inputs: Inputs) -> Iterator[Wait]:
    """A wait for each earlier event that has yet to adjust a series of these contracts, as their terms are stale."""
    if not _awaiting().filter(contract__in=inputs.contracts).exists():
        return
    market_event = inputs.market_event
    earlier = (market_event.siblings() | market_event.cousins()).filter(
        state=MarketEvent.State.APPLIED, ex_date__lt=market_event.ex_date
    )
    waiting = _awaiting().filter(contract__in=inputs.contracts, expiry__gte=market_event.ex_date)
    for other in earlier.exclude(pk__in=inputs.rework.adjustments).order_by("ex_date"):
        if count := affected_terms(other).filter(series__in=waiting).count():
            message = f"The event of {long_date(other.ex_date)} missed {count} series, and must be corrected first."
            yield Wait(WaitCode.EARLIER_EVENT, message)
