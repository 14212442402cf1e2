"""From the messages of one file to the events that they state."""

from dataclasses import fields, replace
from decimal import MAX_PREC, localcontext

from ..reading import Function, StatedEvent, UnreadableAnnouncement
from .draft import Draft
from .event_codes import NO_EVENT, TERMS
from .facts import Message, Movement, Option, Page, values_of
from .joining import with_rights_joined
from .limits import MAX_MOVEMENTS, MAX_OPTIONS, MAX_RATES, MAX_REPEATS

_FUNCTIONS = {
    "NEWM": Function.NEW,
    **dict.fromkeys(("REPL", "REPE", "RMDR", "ADDB"), Function.UPDATE),
    **dict.fromkeys(("CANC", "WITH"), Function.CANCEL),
}


def events_of(text: str, messages: list[Message]) -> list[StatedEvent]:
    with localcontext(prec=MAX_PREC):  # figures are only added and multiplied, so nothing is rounded
        events = [_event(text, message) for message in _with_pages_joined(messages)]
    return with_rights_joined(_without_repeats(events))


def _with_pages_joined(messages: list[Message]) -> list[Message]:
    whole: list[Message] = []
    waiting: dict[object, Message] = {}
    for message in messages:
        event = (message.format, message.function.value, *values_of(message.senders), *values_of(message.references))
        if first := waiting.pop((event, message.page.number), None):
            if first.figures and all(figures.repeats(first.figures[0]) for figures in message.figures):
                message.figures = []
            for name in (field.name for field in fields(first)):
                if isinstance(facts := getattr(first, name), list):
                    facts += getattr(message, name)
            first.page = Page(first.page.number, message.page.is_last)
        else:
            whole.append(first := message)
        if not message.page.is_last:
            waiting[event, message.page.number + 1] = first
    return whole


def _without_repeats(events: list[StatedEvent]) -> list[StatedEvent]:
    """A custodian sends an event once for each account."""
    kept = []
    latest: dict[object, object] = {}
    for event in events:
        doubts = [(one.message, [value for value, _ in one.alternatives]) for one in event.questions]
        content = (replace(event, origins={}, questions=[]), doubts)
        key = (event.sender, event.reference, event.isin)
        if latest.get(key) != content:
            kept.append(event)
        latest[key] = content
    return kept


def _event(text: str, message: Message) -> StatedEvent:
    _check(message)
    event = StatedEvent(_FUNCTIONS[str(message.function.value)], origins={"function": message.function.origin})
    draft = Draft(text, message, event)
    event.isin = draft.settle("isin", message.isins)
    event.ex_date = draft.settle("ex_date", message.ex_dates)
    event.effective_date = draft.settle("effective_date", message.effective_dates)
    event.announced_on = draft.settle("announced_on", message.announcement_dates)
    event.reference = draft.settle("reference", message.references)
    event.official_reference = draft.settle("official_reference", message.official_references)
    event.sender = draft.settle("sender", message.senders)
    event.company = draft.settle("company", message.companies)
    event.new_name = draft.settle("new_name", message.new_names)
    for place, (reference, origin) in enumerate({str(one.value): one.origin for one in message.links}.items()):
        event.linked_references.append(reference)
        event.origins[f"linked_references[{place}]"] = origin
    if message.narratives:
        event.narrative = "\n\n".join(dict.fromkeys(str(fact.value) for fact in message.narratives))
        event.origins["narrative"] = message.narratives[0].origin
    if message.function.value == "CANC" and (message.is_preadvice or message.format == "MT568"):
        event.function = Function.UPDATE
        what = "an advice of payment" if message.is_preadvice else "a narrative"
        draft.ask("function", f"This cancels only {what}. The event itself stands.")
    _add_terms(draft)
    return event


def _check(message: Message) -> None:
    if message.function.value not in _FUNCTIONS:
        stated = str(message.function.value)[:20]
        raise UnreadableAnnouncement(f"The function {stated!r} is unknown. These are read: {', '.join(_FUNCTIONS)}.")
    if len(message.options) > MAX_OPTIONS:
        raise UnreadableAnnouncement(f"A message may have up to {MAX_OPTIONS} options.")
    if any(max(len(option.securities), len(option.cash)) > MAX_MOVEMENTS for option in message.options):
        raise UnreadableAnnouncement(f"An option may have up to {MAX_MOVEMENTS} movements of securities, and of cash.")
    holders: list[Option | Movement] = [*message.options]
    holders += [movement for option in message.options for movement in option.securities + option.cash]
    if max([sum(map(len, message.figures)), *(len(holder.figures) for holder in holders)]) > MAX_RATES:
        raise UnreadableAnnouncement(f"An event, option or movement may have up to {MAX_RATES} rates and prices.")
    lists = [facts for facts in vars(message).values() if isinstance(facts, list)]
    if max(map(len, lists + [holder.isins for holder in holders])) > MAX_REPEATS:
        raise UnreadableAnnouncement(f"A message may repeat a field up to {MAX_REPEATS:,} times.")


def _add_terms(draft: Draft) -> None:
    message, event = draft.message, draft.event
    code = draft.settle("terms", message.codes)
    if code in NO_EVENT:
        event.terms = []
        return
    if message.format == "MT568" or message.function.value in ("CANC", "WITH"):
        return
    if code in TERMS:
        draft.code = message.codes[0]
        TERMS[code](draft)
    else:
        draft.ask("terms", "No terms are read from this kind of event. Does it concern the contracts?", message.codes)
    if message.page != Page(1, True):
        draft.ask("", "The message has further pages that are not in this file. They may hold other options or rates.")
    if message.is_unconfirmed:
        draft.ask("", "The sender has not confirmed this event.")
    if event.terms and event.effective_date and not message.ex_dates:
        draft.ask("ex_date", "The message has an effective date and no ex date. On which day does the share go ex?")
