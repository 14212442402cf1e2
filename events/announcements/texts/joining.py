"""An e-mail may tell one event several times: as text, as HTML and in an attachment."""

from typing import Any

from ..reading import Alternative, Function, Origin, Question, StatedEvent

_FIELDS = ("isin", "ex_date", "effective_date", "new_isin", "reference", "company", "announced_on")
_MAY_DIFFER = ("reference", "company", "announced_on")


def joined(sections: list[list[StatedEvent]]) -> list[StatedEvent]:
    """An event joins the only earlier one that can be the same. Where the two disagree, neither value stands."""
    events: list[StatedEvent] = []
    for section in sections:
        earlier = list(events)
        for event in section:
            same = [other for other in earlier if _can_be_same(event, other)]
            if len(same) == 1:
                earlier.remove(same[0])
                _join(same[0], event)
            else:
                events.append(event)
    return events


def _kinds(event: StatedEvent) -> set[str]:
    return {part["kind"] for part in event.terms or ()}


def _can_be_same(one: StatedEvent, other: StatedEvent) -> bool:
    if (one.function is Function.CANCEL) != (other.function is Function.CANCEL):
        return False
    if one.isin and other.isin:
        return one.isin == other.isin and (_kinds(one) <= _kinds(other) or _kinds(other) <= _kinds(one))
    if one.company and other.company and one.company.split()[0].lower() != other.company.split()[0].lower():
        return False
    return _kinds(one) <= _kinds(other) or _kinds(other) <= _kinds(one)


def _join(event: StatedEvent, other: StatedEvent) -> None:
    if other.function is Function.UPDATE:
        event.function, event.origins["function"] = other.function, other.origins["function"]
    event.linked_references = list(dict.fromkeys(event.linked_references + other.linked_references))
    for name in _FIELDS:
        if name not in _MAY_DIFFER or getattr(event, name) is None:
            setattr(event, name, _value(event, name, getattr(event, name), other, name, getattr(other, name)))
    for index, part in enumerate(other.terms or ()):
        event.terms = event.terms or []
        if part["kind"] not in _kinds(event):
            event.terms.append({})
        place = next(at for at, own in enumerate(event.terms) if own.get("kind", part["kind"]) == part["kind"])
        own = event.terms[place]
        for name, value in part.items():
            own[name] = _value(event, f"terms[{place}].{name}", own.get(name), other, f"terms[{index}].{name}", value)
    event.questions += [
        question for question in other.questions if not question.key and question not in event.questions
    ]


def _value(event: StatedEvent, key: str, own: Any, other: StatedEvent, other_key: str, value: Any) -> Any:
    asked = [question._replace(key=key) for question in other.questions if question.key == other_key]
    is_open = any(question.key == key for question in event.questions)
    if is_open or (value is None and not asked) or _plain(own) == _plain(value) != "None":
        return own
    if own is None and not asked:
        event.origins[key] = other.origins[other_key]
        return value
    readings: list[tuple[Any, Origin | None]] = [
        (own, event.origins.pop(key, None)),
        (value, other.origins.get(other_key)),
    ]
    alternatives = tuple(Alternative(str(one), origin) for one, origin in readings if origin)
    event.questions += asked or [Question(key, "The parts of this e-mail disagree.", alternatives)]
    return None


def _plain(value: Any) -> str:
    """0.50 and 0.5 are one amount."""
    written = str(value)
    return written.rstrip("0").rstrip(".") if "." in written else written
