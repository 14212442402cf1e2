"""What the desk must settle before a submitted notice with figures can be approved."""

from events.market_steps import series_at_zero, zero_settlements

from .models import Notice

CONDITION, ZERO = "condition", "zero"


def open_points(notice: Notice) -> list[dict[str, str]]:
    market_event, adjustment = notice.market_event, notice.current.adjustment
    event, points = market_event.event, []
    if adjustment and event.condition and not event.condition_met:
        points.append((CONDITION, f"Nobody has recorded yet that the condition was met: {event.condition}."))
    if adjustment and (count := len(series_at_zero(adjustment)) - len(zero_settlements(market_event, adjustment))):
        points.append((ZERO, f"The desk has yet to record how {count} series with a strike or lot of 0 are settled."))
    return [{"code": code, "message": message} for code, message in points]
