"""Joins the two events of a rights issue: the distribution of the rights (RHDI) and their exercise (EXRI)."""

from copy import deepcopy
from decimal import MAX_PREC, Decimal, localcontext

from ..reading import Alternative, Function, Question, StatedEvent
from .facts import Ratio
from .rights import DISTRIBUTION, EXERCISE, WAITS_FOR


def are_one_rights_issue(distribution: StatedEvent, exercise: StatedEvent) -> bool:
    """The right's ISIN decides. While one of them lacks it, a link between the sender's references does."""
    first, second = distribution.rights, exercise.rights
    if not (first and second) or (first["step"], second["step"]) != (DISTRIBUTION, EXERCISE):
        return False
    if first["isin"] and second["isin"]:
        return first["isin"] == second["isin"]
    if distribution.sender and exercise.sender and distribution.sender != exercise.sender:
        return False
    return _names(distribution, exercise) or _names(exercise, distribution)


def join_rights(distribution: StatedEvent, exercise: StatedEvent) -> StatedEvent | None:
    """None unless they are such a pair. Neither is changed.

    Each origin stays a place in the text of the message that the value came from.
    """
    if not are_one_rights_issue(distribution, exercise):
        return None
    joined = deepcopy(distribution)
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
    receives, per = (event.rights["receives"], event.rights["per"]) if event.rights else (None, None)
    return Ratio(Decimal(receives), Decimal(per)) if receives and per else None
