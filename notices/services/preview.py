"""What a draft would say if it were submitted now."""

from collections.abc import Iterator
from contextlib import contextmanager
from datetime import datetime
from typing import NamedTuple

from django.db import transaction

from events.checks.waits import Wait, WaitCode

from ..models import Notice
from .plan import follow_plan
from .proposal import NotReady, Proposal, propose


class Preview(NamedTuple):
    proposal: Proposal | None
    waits: list[Wait]


@contextmanager
def previewing(notice: Notice, now: datetime) -> Iterator[Preview]:
    """Nothing is stored. The proposal's figures can be read only inside the block, which is then rolled back."""
    with transaction.atomic():
        yield _preview(notice, now)
        transaction.set_rollback(True)


def _preview(notice: Notice, now: datetime) -> Preview:
    follow_plan(notice.market_event, now)
    if not Notice.objects.pending().filter(pk=notice.pk).exists():
        return Preview(None, [Wait(WaitCode.VOID, "The plan has changed, and this notice is no longer needed.")])
    try:
        return Preview(propose(notice, now), [])
    except NotReady as refusal:
        return Preview(None, refusal.waits)
