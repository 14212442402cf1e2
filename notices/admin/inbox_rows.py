"""What waits in the inbox, a row for each share and day."""

from datetime import date
from typing import NamedTuple

from events.inputs.inbox_cases import Case, waiting_cases

from ..review.sources import ShownItem


class WaitingRow(NamedTuple):
    case: Case
    shown: list[ShownItem]
    step: str
    is_urgent: bool


def waiting_rows(today: date, most: int) -> list[WaitingRow]:
    return [WaitingRow(case, list(map(ShownItem, case.open)), *_step(case)) for case in waiting_cases(today, most)]


def _step(case: Case) -> tuple[str, bool]:
    is_entered = bool(case.event and not case.event.withdrawal)
    if all(item.reading is None for item in case.open):
        return "Read it yourself", False
    if case.company is None:
        return "Say which company it is about", False
    if case.is_called_off:
        return ("Withdraw the event, if it is cancelled", True) if is_entered else ("Accept the cancellation", False)
    if case.joined.conflicts:
        return "Decide between the sources", True
    if is_entered:
        return ("See what it would change", True) if case.changes else ("Accept it; the event stays as it is", False)
    return "Answer its questions" if case.questions else "Check and accept", False
