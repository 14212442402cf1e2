"""Problems with an event that hold up no notice yet, but that the desk should deal with."""

from collections.abc import Iterator
from contextlib import suppress
from datetime import datetime, timedelta

from events.checks.changed_inputs import changed_inputs
from events.checks.drift import has_drifted
from events.checks.ex_date_close import gap_on_the_ex_date
from events.checks.readiness import (
    calendar_problem,
    no_longer_possible,
    nothing_left,
    stale_terms,
    unpublishable_volatilities,
)
from events.checks.sources import disagreeing_sources
from events.checks.waits import Wait, WaitCode
from events.inputs.gathering import NoRulebook, gather
from events.instructions.successors import may_need_a_code
from events.models import Adjustment, MarketEvent

from ..models import Notice

State = MarketEvent.State
# A published adjustment is held against its inputs for a while, and again when its event or cum price is changed.
WATCHED_FOR = timedelta(days=7)


def foreseen_problems(market_event: MarketEvent, now: datetime) -> Iterator[Wait]:
    if market_event.is_called_off or market_event.state == State.OUTSIDE:
        return
    # Before members are told, a source that disagrees is a warning on the notice.
    if (objections := list(disagreeing_sources(market_event))) and market_event.notices.issued().exists():
        yield from objections
    if market_event.state == State.OPEN:
        if gone := nothing_left(market_event):
            yield gone
            return
        yield from filter(None, [no_longer_possible(market_event)])
        yield from stale_terms(market_event)
        with suppress(NoRulebook):
            yield from unpublishable_volatilities(market_event)
    if not market_event.is_postponed:
        yield from _problems_by_its_days(market_event, now)


def _problems_by_its_days(market_event: MarketEvent, now: datetime) -> Iterator[Wait]:
    is_history = market_event.applied and now > market_event.due_at + WATCHED_FOR
    if not is_history and (problem := calendar_problem(market_event)):
        yield (
            Wait(
                WaitCode.CALENDAR,
                "A holiday has been added on its days, or a day reopened. If the ex date moves, use "
                "“Move the ex date”. If only the cum day does, withdraw it and enter it again.",
            )
            if market_event.applied
            else problem
        )
    if market_event.applied:
        if not market_event.notices.pending().filter(kind=Notice.Kind.CORRECTION).exists():
            yield from _flags_after_publication(market_event, market_event.applied)
    elif now < market_event.due_at:
        named = set(market_event.successions.values_list("contract_id", flat=True))
        for contract in may_need_a_code(market_event):
            if contract.pk not in named:
                yield Wait(WaitCode.NEW_CODE, f"The code of the new contract that follows {contract} is missing.")


def _flags_after_publication(market_event: MarketEvent, published: Adjustment) -> Iterator[Wait]:
    inputs = gather(market_event)
    if has_drifted(inputs, published):
        sentences = ["An input has changed since the final notice.", *changed_inputs(inputs, published)]
        yield Wait(WaitCode.DRIFT, " ".join(sentences))
    if gap := gap_on_the_ex_date(market_event):
        yield gap
