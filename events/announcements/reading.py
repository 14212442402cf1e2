"""What every reader gives: the events that a document states, and where each value stands in it."""

from dataclasses import dataclass, field
from datetime import date
from enum import StrEnum
from typing import Any, NamedTuple, TypedDict

from contracts.errors import Refusal

from ..calculation.terms_format import PartJson


class UnreadableAnnouncement(Refusal):
    """The document is damaged, of a kind that is not read, or beyond a limit."""


class Function(StrEnum):
    NEW = "new"
    UPDATE = "update"
    CANCEL = "cancel"


class Origin(NamedTuple):
    """`words` is `Reading.text[start:end]`."""

    words: str
    start: int
    end: int
    field: str = ""  # in a message, such as "98A::XDTE"


class Alternative(NamedTuple):
    value: str
    origin: Origin


class Question(NamedTuple):
    """Something for the analyst to decide. Where two readings are possible, the value is null and both are here."""

    key: str  # as in `StatedEvent.origins`, or "" for the event as a whole
    message: str
    alternatives: tuple[Alternative, ...] = ()


class RightsHalf(TypedDict):
    """A rights issue may come as two messages: the distribution of the rights, and their exercise."""

    step: str  # "distribution" or "exercise"
    isin: str | None  # of the right
    share_isin: str | None
    # This step's ratio: rights per share, or new shares per right.
    receives: str | None
    per: str | None


@dataclass
class StatedEvent:
    """Whatever the document does not state is None."""

    function: Function = Function.NEW
    isin: str | None = None
    ex_date: date | None = None
    effective_date: date | None = None
    # Parts in the calculation format, whose figures may be null. Empty if this is no event for a derivatives desk,
    # and None if the document carries no terms, as a cancellation or a narrative does.
    terms: list[PartJson] | None = None
    reference: str | None = None
    linked_references: list[str] = field(default_factory=list)  # of other events or notices that it names
    sender: str | None = None  # a reference means something only to its sender
    company: str | None = None
    announced_on: date | None = None
    new_isin: str | None = None
    new_name: str | None = None
    narrative: str | None = None
    # By key, such as "ex_date" or "terms[0].amount".
    origins: dict[str, Origin] = field(default_factory=dict)
    questions: list[Question] = field(default_factory=list)
    official_reference: str | None = None  # the same from every sender
    rights: RightsHalf | None = None  # until `messages.join_rights` has joined this with the other half

    def as_json(self) -> dict[str, Any]:
        plain = {name: value.isoformat() if isinstance(value, date) else value for name, value in vars(self).items()}
        return plain | {
            "origins": {key: origin._asdict() for key, origin in self.origins.items()},
            "questions": [
                {
                    "key": question.key,
                    "message": question.message,
                    "alternatives": [{"value": value, **origin._asdict()} for value, origin in question.alternatives],
                }
                for question in self.questions
            ],
        }

    @classmethod
    def from_json(cls, stored: dict[str, Any]) -> "StatedEvent":
        days: dict[str, Any] = {name: stored[name] and date.fromisoformat(stored[name]) for name in _DAYS}
        origins = {key: Origin(**origin) for key, origin in stored["origins"].items()}
        questions = [
            Question(one["key"], one["message"], tuple(map(_alternative, one["alternatives"])))
            for one in stored["questions"]
        ]
        typed: dict[str, Any] = {"function": Function(stored["function"]), "origins": origins, "questions": questions}
        return cls(**stored | days | typed)


_DAYS = ("ex_date", "effective_date", "announced_on")


def _alternative(stored: dict[str, Any]) -> Alternative:
    return Alternative(stored["value"], Origin(*(stored[name] for name in Origin._fields)))


@dataclass
class Reading:
    format: str  # for people, such as "MT564" or "PDF"
    text: str  # the document as the analyst is shown it
    events: list[StatedEvent]

    def as_json(self) -> dict[str, Any]:
        return {"format": self.format, "events": [event.as_json() for event in self.events]}
