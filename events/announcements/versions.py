"""How a statement relates to one that came before it: as a repeat, a replacement or a cancellation."""

from .comparing import families_of
from .facts import facts_of
from .reading import Function, StatedEvent


def _may_be_one_sender(one: StatedEvent, other: StatedEvent) -> bool:
    """A reference means something only to its sender. A message may lack its header, and then the share decides."""
    if one.sender and other.sender:
        return one.sender == other.sender
    return not (one.isin and other.isin) or one.isin == other.isin


def same_thread(one: StatedEvent, other: StatedEvent) -> bool:
    """Whether both are about what one sender counts as one event."""
    same_share = not (one.isin and other.isin) or one.isin == other.isin
    return bool(one.reference) and one.reference == other.reference and same_share and _may_be_one_sender(one, other)


def is_linked(one: StatedEvent, other: StatedEvent) -> bool:
    names_it = one.reference in other.linked_references or other.reference in one.linked_references
    return names_it and _may_be_one_sender(one, other)


def is_narrative(stated: StatedEvent) -> bool:
    """Words that go with an event, and neither give terms nor take them back."""
    return stated.terms is None and stated.function is not Function.CANCEL and bool(stated.narrative)


def says_the_same(one: StatedEvent, other: StatedEvent) -> bool:
    def gist(stated: StatedEvent) -> tuple[object, ...]:
        doubts = [[reading.value for reading in question.alternatives] for question in stated.questions]
        return stated.function is Function.CANCEL, facts_of(stated), doubts

    return gist(one) == gist(other)


def supersedes(new: StatedEvent, old: StatedEvent) -> bool:
    """For two of one thread. A second first version replaces nothing: both stand, and the analyst sees both."""
    return new.function is not Function.NEW and not is_narrative(new) and not is_narrative(old)


def was_overtaken(late: StatedEvent, known: StatedEvent) -> bool:
    """Whether a statement of the same thread that arrived earlier was written later."""
    if not supersedes(known, late):
        return False
    if late.announced_on and known.announced_on and late.announced_on != known.announced_on:
        return late.announced_on < known.announced_on
    return late.function is Function.NEW


def amends(new: StatedEvent, old: StatedEvent) -> bool:
    """For notices, each of which has a number of its own: whether `new` takes the place of all that `old` states."""
    if not supersedes(new, old) or (new.isin and old.isin and new.isin != old.isin):
        return False
    if new.function is Function.CANCEL and not new.terms:
        return is_linked(new, old)
    same_day = bool(new.ex_date) and new.ex_date == old.ex_date and new.sender == old.sender
    covers_it = bool(old.terms) and families_of(new.terms) >= families_of(old.terms)
    return covers_it and (is_linked(new, old) or (same_day and not new.reference))
