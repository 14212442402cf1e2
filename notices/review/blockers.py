"""What the desk must settle before a submitted notice can be approved."""

from events.checks.waits import Wait, WaitCode
from events.instructions.required import series_at_zero, zero_settlements
from events.models.records import CodedMessage

from ..models import Notice
from .unprintable import unprintable


def blockers_of(notice: Notice) -> list[CodedMessage]:
    letters = [Wait(WaitCode.LETTER, message) for message in unprintable(notice)]
    return [wait.as_json() for wait in (*_of_its_figures(notice), *letters)]


def _of_its_figures(notice: Notice) -> list[Wait]:
    market_event, adjustment = notice.market_event, notice.current.adjustment
    if adjustment is None:
        return []
    event, waits = market_event.event, []
    if event.condition and not event.condition_met:
        waits.append(
            Wait(WaitCode.CONDITION, f"Nobody has recorded yet that the condition was met: {event.condition}.")
        )
    if count := len(series_at_zero(adjustment)) - len(zero_settlements(market_event, adjustment)):
        message = f"The desk has yet to record how {count} series with a strike or lot of 0 are settled."
        waits.append(Wait(WaitCode.ZERO, message))
    return waits
