"""From what the rules found to a value. If two readings disagree, neither is taken and the analyst is asked."""

from collections.abc import Hashable, Iterable
from dataclasses import dataclass, field
from typing import Generic, NamedTuple, TypeVar

from ..reading import Alternative, Question
from .prose import Prose, Span

MOST_ALTERNATIVES = 8

Value = TypeVar("Value", bound=Hashable)


class Found(NamedTuple, Generic[Value]):
    value: Value
    span: Span
    doubt: str = ""  # why this alone is not enough


@dataclass
class FoundPart:
    """A part of the terms. Its questions are keyed by the figure's name."""

    kind: str
    span: Span
    figures: dict[str, Found[str] | None]
    questions: list[Question] = field(default_factory=list)


def ask(prose: Prose, key: str, message: str, readings: Iterable[Found[Value]]) -> Question:
    distinct = {str(reading.value): reading.span for reading in reversed(list(readings))}
    in_order = sorted(distinct.items(), key=lambda item: item[1])[:MOST_ALTERNATIVES]
    return Question(key, message, tuple(Alternative(value, prose.origin(span)) for value, span in in_order))


def settle(prose: Prose, key: str, readings: list[Found[Value]], questions: list[Question]) -> Found[Value] | None:
    """The one value that the readings agree on. A doubted reading can be confirmed by a sure one, and confirms none."""
    sure = [reading for reading in readings if not reading.doubt]
    values = {reading.value for reading in sure}
    confirmed = {reading.span for reading in readings if reading.value in values}
    if len(values) == 1 and all(reading.span in confirmed for reading in readings):
        return sure[0]
    if readings:
        doubt = next((reading.doubt for reading in readings if reading.doubt), "The text gives more than one value.")
        questions.append(ask(prose, key, doubt, readings))
    return None
