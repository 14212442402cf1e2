"""What the analyst must decide before accepting: the readers' doubts, and where sources contradict each other."""

import re
from collections.abc import Iterator
from datetime import date
from typing import NamedTuple

from contracts.reference.notation import long_date
from events.announcements.marking import field_for
from events.announcements.reading import Alternative, StatedEvent
from events.calculation.terms import KINDS
from events.inputs.inbox_cases import Case
from events.models.related_companies import company_with

_A_DAY, _A_FIGURE = re.compile(r"\d{4}-\d\d-\d\d"), re.compile(r"\d+(\.\d+)?")


class Answer(NamedTuple):
    text: str
    source: str  # the words that it rests on, or who says so
    field: str = ""  # with `value`, what a click puts into the form
    value: str = ""


class Doubt(NamedTuple):
    message: str
    answers: list[Answer]


def doubts_in(case: Case) -> list[Doubt]:
    doubts = [
        Doubt(conflict.message, [Answer(what, who) for who, what in conflict.readings])
        for conflict in case.joined.conflicts
    ]
    for stated, question in case.questions:
        if not (question.key == "ex_date" and _effective_days(case) and not question.alternatives):
            doubts.append(
                Doubt(question.message, [_answer(stated, question.key, one) for one in question.alternatives])
            )
    for item in case.cancellations:
        doubts.append(Doubt(f"{item} is a cancellation. Check what is left of the event.", []))
    doubts += _about_what_is_missing(case)
    return [doubt for place, doubt in enumerate(doubts) if doubt not in doubts[:place]]


def _answer(stated: StatedEvent, key: str, alternative: Alternative) -> Answer:
    value, field = alternative.value, field_for(stated, key)
    words = f"“{' '.join(alternative.origin.words.split())}”"
    if key == "ex_date" and _A_DAY.fullmatch(value):
        return Answer(value, words, field, value)
    if field != key and _A_FIGURE.fullmatch(value):
        return Answer(value, words, field, value)
    return Answer(KINDS[value].label if value in KINDS else value, words)


def _effective_days(case: Case) -> dict[date, str]:
    return {day: str(item) for item in case.open if (day := case.statements[item].effective_date)}


def _about_what_is_missing(case: Case) -> Iterator[Doubt]:
    proposed = case.joined.event
    is_asked = any(question.key == "ex_date" for _stated, question in case.questions)
    effective = _effective_days(case)
    if proposed.ex_date is None and effective:
        answers = [Answer(long_date(day), name, "ex_date", day.isoformat()) for day, name in effective.items()]
        yield Doubt(
            "There is an effective date, but no ex date. Does the share first trade on the new terms then?", answers
        )
    elif proposed.ex_date is None and proposed.terms and not is_asked:
        yield Doubt("No ex date is given. Left empty, the notices say that it is still open.", [])
    for part in proposed.terms or ():
        if part.get("isin") and not company_with(part["isin"]):
            yield Doubt(f"No company has the ISIN {part['isin']} yet. Add it, and load this page again.", [])
