"""Joins the two events of a rights issue: the distribution of the rights (RHDI) and their exercise (EXRI)."""

from copy import deepcopy
from dataclasses import replace
from decimal import MAX_PREC, Decimal, localcontext

from ..reading import Alternative, Function, Origin, Question, Reading, StatedEvent
from .facts import Ratio
from .rights import DISTRIBUTION, EXERCISE, WAITS_FOR

_BETWEEN_TEXTS = "\n\n"


def are_one_rights_issue(distribution: StatedEvent, exercise: StatedEvent) -> bool:
    """The right's ISIN decides. While one of them lacks it, a link between the sender's references does."""
    first, second = distribution.rights or {}, exercise.rights or {}
    if (first.get("step"), second.get("step")) != (DISTRIBUTION, EXERCISE):
        return False
    if first["isin"] and second["isin"]:
        return first["isin"] == second["isin"]
    if distribution.sender and exercise.sender and distribution.sender != exercise.sender:
        return False
    return _names(distribution, exercise) or _names(exercise, distribution)


def join_rights(distribution: StatedEvent, exercise: StatedEvent, *, offset: int = 0) -> StatedEvent | None:
    """None unless they are such a pair. Neither is changed.

    The origins are places in the distribution's text. The exercise's text is taken to begin at `offset` in it.
    """
    if not are_one_rights_issue(distribution, exercise):
        return None
    joined, exercise = deepcopy(distribution), _moved(exercise, offset)
    assert joined.terms and exercise.terms and exercise.rights  # noqa: PT018
    for name in ("subscription_price", "currency"):
        joined.terms[0][name] = exercise.terms[0][name]
        if origin := exercise.origins.get(f"terms[0].{name}"):
            joined.origins[f"terms[0].{name}"] = origin
    per_share, per_right = _ratio(distribution), _ratio(exercise)
    if per_share and per_right:
        with localcontext(prec=MAX_PREC):
            ratio = per_share.times(per_right)
        joined.terms[0] |= {"new_shares": f"{ratio.receives:f}", "per_held": f"{ratio.per:f}"}
        joined.origins |= dict.fromkeys(("terms[0].new_shares", "terms[0].per_held"), exercise.origins["rights.ratio"])
    about_the_terms = [one for one in exercise.questions if not one.key or one.key.startswith(("terms", "rights"))]
    questions = dict.fromkeys(joined.questions + about_the_terms)
    joined.questions = [question for question in questions if question.message not in WAITS_FOR.values()]
    if (share := exercise.rights["share_isin"]) and share != joined.isin:
        other = Alternative(share, exercise.origins["rights.share_isin"])
        message = "The new shares have another ISIN. Check that they are of the same class."
        joined.questions.append(Question("", message, (other,)))
    if exercise.function == Function.UPDATE:
        joined.function = Function.UPDATE
        joined.origins["function"] = exercise.origins["function"]
    if exercise.reference and exercise.reference not in (joined.reference, *joined.linked_references):
        joined.origins[f"linked_references[{len(joined.linked_references)}]"] = exercise.origins["reference"]
        joined.linked_references.append(exercise.reference)
    joined.rights = None
    return joined


def join_rights_of_two_files(first: Reading, second: Reading) -> Reading | None:
    """The rights issues that have one half in each, in either order. Its text is the two texts, one below the other."""
    offset = len(first.text) + len(_BETWEEN_TEXTS)
    later = [_moved(event, offset) for event in second.events]
    pairs = [(one, other) for one in first.events if one.rights for other in later if other.rights]
    events = [joined for one, other in pairs if (joined := join_rights(one, other) or join_rights(other, one))]
    formats = ", ".join(dict.fromkeys((first.format, second.format)))
    return Reading(formats, first.text + _BETWEEN_TEXTS + second.text, events) if events else None


def with_rights_joined(events: list[StatedEvent]) -> list[StatedEvent]:
    """In the order of a file, each half is joined with the latest other half before it."""
    result: dict[int, StatedEvent] = {}
    halves: list[int] = []
    for place, event in enumerate(events):
        result[place] = event
        if not event.rights:
            continue
        for earlier in reversed(halves):
            if joined := join_rights(events[earlier], event) or join_rights(event, events[earlier]):
                result[place] = joined
                if result.get(earlier) is events[earlier]:
                    del result[earlier]
                break
        halves.append(place)
    return list(result.values())


def _names(event: StatedEvent, other: StatedEvent) -> bool:
    return other.reference in event.linked_references or other.official_reference in event.linked_references


def _ratio(event: StatedEvent) -> Ratio | None:
    receives, per = ((event.rights or {}).get(name) for name in ("receives", "per"))
    return Ratio(Decimal(receives), Decimal(per)) if receives and per else None


def _moved(event: StatedEvent, offset: int) -> StatedEvent:
    def moved(origin: Origin) -> Origin:
        return origin._replace(start=origin.start + offset, end=origin.end + offset)

    questions = [
        question._replace(alternatives=tuple(Alternative(value, moved(at)) for value, at in question.alternatives))
        for question in event.questions
    ]
    return replace(event, origins={key: moved(origin) for key, origin in event.origins.items()}, questions=questions)
