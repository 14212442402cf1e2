"""How a statement relates to one that came before it: as a repeat, a replacement or a cancellation."""

from collections.abc import Sequence
from dataclasses import replace

from .comparing import families_of
from .facts import facts_of
from .messages.joining import are_one_rights_issue, join_rights
from .messages.rights import EXERCISE
from .reading import Function, StatedEvent


def _may_be_one_share(one: StatedEvent, other: StatedEvent) -> bool:
    return not (one.isin and other.isin) or one.isin == other.isin


def _may_be_one_sender(one: StatedEvent, other: StatedEvent) -> bool:
    """A reference means something only to its sender. A message may lack its header, and then the share decides."""
    if one.sender and other.sender:
        return one.sender == other.sender
    return _may_be_one_share(one, other)


def same_thread(one: StatedEvent, other: StatedEvent) -> bool:
    """Whether both are about what one sender counts as one event."""
    same_share = _may_be_one_share(one, other)
    return bool(one.reference) and one.reference == other.reference and same_share and _may_be_one_sender(one, other)


def same_official_event(one: StatedEvent, other: StatedEvent) -> bool:
    """Whether both have the same official reference (COAF), which all senders share."""
    same_share = _may_be_one_share(one, other)
    return bool(one.official_reference) and one.official_reference == other.official_reference and same_share


def are_two_events(one: StatedEvent, other: StatedEvent) -> bool:
    """Whether one sender's messages count them as two. A notice's number is the document's, and tells nothing."""
    origins = (stated.origins.get("reference") for stated in (one, other))
    are_messages = all(origin and origin.field for origin in origins)
    is_one = one.reference == other.reference or same_official_event(one, other)
    return are_messages and not is_one and _may_be_one_sender(one, other)


def is_linked(one: StatedEvent, other: StatedEvent) -> bool:
    names_it = one.reference in other.linked_references or other.reference in one.linked_references
    return names_it and _may_be_one_sender(one, other)


def is_remark(stated: StatedEvent) -> bool:
    """A narrative or an advice of payment. It goes with an event, and is no new version of it."""
    function = stated.origins.get("function")
    if function and function.words.startswith("ADDB"):
        return True
    has_doubtful_terms = any(question.key == "terms" for question in stated.questions)
    return stated.terms is None and stated.function is not Function.CANCEL and not has_doubtful_terms


def is_exercise(stated: StatedEvent) -> bool:
    """The second half of a rights issue, which comes under the right's ISIN."""
    return stated.rights is not None and stated.rights["step"] == EXERCISE


def go_together(one: StatedEvent, other: StatedEvent) -> bool:
    """Whether their references or ISINs show that both are about one event, even if their dates differ."""
    is_one_event = same_thread(one, other) or same_official_event(one, other)
    return is_one_event or are_one_rights_issue(one, other) or are_one_rights_issue(other, one)


def with_rights_made_whole(events: Sequence[StatedEvent]) -> list[StatedEvent]:
    """Each half of a rights issue gives way to the whole, if the other half is among them."""
    whole = []
    for one in events:
        pairs = (join_rights(one, other) or join_rights(other, one) for other in events if one.rights and other.rights)
        alone = replace(one, ex_date=None, effective_date=None) if is_exercise(one) else one
        whole.append(next(filter(None, pairs), alone))
    return whole


def says_the_same(one: StatedEvent, other: StatedEvent) -> bool:
    def gist(stated: StatedEvent) -> tuple[object, ...]:
        doubts = [[reading.value for reading in question.alternatives] for question in stated.questions]
        return stated.function is Function.CANCEL, facts_of(stated), stated.rights, doubts

    return gist(one) == gist(other)


def supersedes(new: StatedEvent, old: StatedEvent) -> bool:
    """For two of one thread. A second first version replaces nothing: both stand, and the analyst sees both."""
    return new.function is not Function.NEW and not is_remark(new) and not is_remark(old)


def was_overtaken(late: StatedEvent, known: StatedEvent) -> bool:
    """For two of one thread: whether a first version has arrived after its own replacement."""
    return late.function is Function.NEW and supersedes(known, late)


def amends(new: StatedEvent, old: StatedEvent) -> bool:
    """For notices, each of which has a number of its own: whether `new` takes the place of all that `old` states."""
    if not supersedes(new, old) or not _may_be_one_share(new, old):
        return False
    if same_official_event(new, old):  # whatever its own reference, but no sender takes back another's message
        return _may_be_one_sender(new, old)
    if new.function is Function.CANCEL and not new.terms:
        return is_linked(new, old)
    same_day = bool(new.ex_date) and new.ex_date == old.ex_date and new.sender == old.sender
    covers_it = bool(old.terms) and families_of(new.terms) >= families_of(old.terms)
    return covers_it and (is_linked(new, old) or (same_day and not new.reference))
