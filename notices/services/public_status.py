"""Where an event stands on a market, as far as members have been told."""

from collections.abc import Sequence
from enum import StrEnum

from ..models import Notice


class PublicStatus(StrEnum):
    ANNOUNCED = "announced"
    CONDITIONAL = "conditional"
    DATE_OPEN = "date_open"
    POSTPONED = "postponed"
    ADJUSTED = "adjusted"
    NOT_ADJUSTED = "not_adjusted"
    CANCELLED = "cancelled"
    MOVED = "moved"


def adjustment_in_force(notices: Sequence[Notice]) -> int | None:
    """`notices` are the public ones of one event on one market, in the order of publication."""
    standing = (notice.current.adjustment_id for notice in reversed(notices) if notice.state == Notice.State.PUBLISHED)
    return next(filter(None, standing), None)


def public_status(notices: Sequence[Notice]) -> PublicStatus:
    latest = notices[-1]
    if latest.kind == Notice.Kind.CANCELLATION:
        return PublicStatus.MOVED if "moved_to" in latest.current.content else PublicStatus.CANCELLED
    if latest.kind == Notice.Kind.NO_ADJUSTMENT:
        return PublicStatus.NOT_ADJUSTED
    if adjustment_in_force(notices):
        return PublicStatus.ADJUSTED
    if latest.ex_date:
        return PublicStatus.ANNOUNCED
    if latest.current.content.get("is_date_open"):
        return PublicStatus.DATE_OPEN
    return PublicStatus.CONDITIONAL if latest.current.content["is_conditional"] else PublicStatus.POSTPONED
