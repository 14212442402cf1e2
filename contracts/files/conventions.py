"""Deciding how a file writes its numbers and dates, from all its evidence. What stays open is never guessed."""

import re
from collections.abc import Callable, Iterable, Mapping
from typing import Any, NamedTuple

from .dates import DAY_FIRST, MONTH_FIRST, parse_date
from .errors import Ambiguous, BadValue
from .numbers import COMMA, POINT, parse_number
from .words import cleaned


class Question(NamedTuple):
    option: str
    choices: Mapping[str, str]
    parse: Callable[[str, str], Any]
    # Only text like this can be read differently by the two choices.
    matters: Callable[[str], Any]


NUMBERS = Question(
    "decimal", {POINT: "a decimal point", COMMA: "a decimal comma"}, parse_number, re.compile("[.,]").search
)
DATES = Question(
    "dates",
    {DAY_FIRST: "the day first", MONTH_FIRST: "the month first"},
    parse_date,
    re.compile(r"\d\d?[-/]\d\d?[-/]").match,
)


class Evidence(NamedTuple):
    only: dict[str, str]  # for each choice, a text that it alone can read
    open: list[str]  # texts that both can read, with different results


def weigh(question: Question, texts: Iterable[str]) -> Evidence:
    evidence = Evidence({}, [])
    for text in map(cleaned, texts):
        if not question.matters(text):
            continue
        readings = _readings(question, text)
        if len(readings) == 1:
            evidence.only.setdefault(next(iter(readings)), text)
        elif len(set(readings.values())) > 1:
            evidence.open.append(text)
    return evidence


def _readings(question: Question, text: str) -> dict[str, Any]:
    readings = {}
    for choice in question.choices:
        try:
            readings[choice] = question.parse(text, choice)
        except BadValue:
            continue
    return readings


def decide(
    question: Question, texts: Iterable[str], other_texts: Iterable[str], delimiter: str, locate: Callable[[str], str]
) -> tuple[str, str]:
    """The choice, and the reason for it if it makes any difference. `locate` says where a text stands."""
    evidence = weigh(question, texts)
    if len(evidence.only) > 1:
        examples = ", but ".join(
            f"“{text}” ({locate(text)}) has {question.choices[c]}" for c, text in evidence.only.items()
        )
        raise Ambiguous(f"The file mixes two ways of writing: {examples}.", question.option, _labels(question, None))
    only = evidence.only or (weigh(question, sorted(other_texts)).only if evidence.open else {})
    if len(only) == 1:
        ((choice, text),) = only.items()
        return choice, f"{question.choices[choice]}, as in “{text}”"
    if not evidence.open:
        return next(iter(question.choices)), ""
    # Where the decimal mark is a comma, programs put semicolons or tabs between the cells.
    if question is NUMBERS and delimiter == "," and not any("," in text for text in evidence.open):
        return POINT, f"{question.choices[POINT]}, as commas stand between the cells"
    text = evidence.open[0]
    readings = " or ".join(map(str, _readings(question, text).values()))
    message = (
        f"“{text}” ({locate(text)}) is ambiguous: it could be {readings}, and nothing else in the file says which."
    )
    raise Ambiguous(message, question.option, _labels(question, text))


def _labels(question: Question, text: str | None) -> dict[str, str]:
    readings = _readings(question, text) if text else {}
    return {
        choice: f"The file has {label}" + (f": {text} is {readings[choice]}" if text else "")
        for choice, label in question.choices.items()
    }
