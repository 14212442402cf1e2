"""Deciding how a file writes its numbers and dates, from all its evidence. What stays open is never guessed."""

import re
from collections.abc import Callable, Iterable, Iterator, Mapping
from decimal import Decimal
from typing import Any, NamedTuple

from .dates import DAY_FIRST, MONTH_FIRST, YEAR_FIRST, parse_date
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
    {DAY_FIRST: "the day first", MONTH_FIRST: "the month first", YEAR_FIRST: "the year first"},
    parse_date,
    re.compile(r"\d\d?[-/]\d\d?[-/]").match,
)
_SHORT_WITH_DASHES = re.compile(r"\d\d-\d\d-\d\d(?!\d)").match
# With other than three digits after it, the mark cannot be one that groups thousands.
_PLAIN_FRACTION = re.compile(r"[0-9]{1,15}([.,])(?:[0-9]{1,2}|[0-9]{4,15})").fullmatch


class Evidence(NamedTuple):
    only: dict[str, str]  # for each choice, a text that it alone can read
    open: list[str]  # texts that both can read, with different results


def weigh(question: Question, texts: Iterable[str]) -> Evidence:
    evidence = Evidence({}, [])
    for text in map(cleaned, _without_repeated_proof(texts) if question is NUMBERS else texts):
        if not question.matters(text):
            continue
        readings = _readings(question, text)
        if len(readings) == 1:
            evidence.only.setdefault(next(iter(readings)), text)
        elif len(set(readings.values())) > 1:
            evidence.open.append(text)
    return evidence


def _without_repeated_proof(texts: Iterable[str]) -> Iterator[str]:
    """A second plain fraction with the same mark proves nothing that the first has not."""
    marks = set()
    for text in texts:
        if plain := _PLAIN_FRACTION(text):
            if plain[1] in marks:
                continue
            marks.add(plain[1])
        yield text


def _readings(question: Question, text: str, *, year_first: bool = False) -> dict[str, Any]:
    readings = {}
    for choice in question.choices:
        if choice == YEAR_FIRST and not year_first:
            continue
        try:
            readings[choice] = question.parse(text, choice)
        except BadValue:
            continue
    return readings


def contradiction(question: Question, choice: str, texts: Iterable[str]) -> str | None:
    """A text that the choice cannot read, and another choice can."""
    for text in map(cleaned, _without_repeated_proof(texts) if question is NUMBERS else texts):
        readings = _readings(question, text, year_first=choice == YEAR_FIRST) if question.matters(text) else {}
        if readings and choice not in readings:
            return text
    return None


def decide(
    question: Question, texts: Iterable[str], other_texts: Iterable[str], delimiter: str, locate: Callable[[str], str]
) -> tuple[str, str]:
    """The choice, and the reason for it if it makes any difference. `locate` says where a text stands."""
    texts = list(texts)
    if question is DATES:
        _ask_if_the_year_may_be_first([text for text in map(cleaned, texts) if DATES.matters(text)], locate)
    evidence = weigh(question, texts)
    if len(evidence.only) > 1:
        examples = ", but ".join(
            f"“{text}” ({locate(text)}) has {question.choices[c]}" for c, text in evidence.only.items()
        )
        labels = {choice: f"The file has {question.choices[choice]}" for choice in evidence.only}
        raise Ambiguous(f"The file mixes two ways of writing: {examples}.", question.option, labels)
    only = evidence.only or (weigh(question, sorted(other_texts)).only if evidence.open else {})
    if len(only) == 1:
        ((choice, text),) = only.items()
        return choice, f"{question.choices[choice]}, as in “{text}”"
    if not evidence.open:
        return next(iter(question.choices)), ""
    # Where the decimal mark is a comma, programs put semicolons or tabs between the cells.
    if question is NUMBERS and delimiter == "," and not any("," in text for text in evidence.open):
        return POINT, f"{question.choices[POINT]}, as commas stand between the cells"
    raise _ambiguous(question, evidence.open[0], _readings(question, evidence.open[0]), locate)


def _ask_if_the_year_may_be_first(texts: list[str], locate: Callable[[str], str]) -> None:
    """26-12-18 is an ISO date cut short as easily as a Dutch one."""
    if not all(map(_SHORT_WITH_DASHES, texts)):
        return
    readings = {text: _readings(DATES, text, year_first=True) for text in texts}
    possible = [choice for choice in DATES.choices if all(choice in own for own in readings.values())]
    for text, own in readings.items() if YEAR_FIRST in possible else ():
        if possible == [YEAR_FIRST] or len({own[choice] for choice in possible}) > 1:
            raise _ambiguous(DATES, text, {choice: own[choice] for choice in possible}, locate)


def _ambiguous(question: Question, text: str, readings: dict[str, Any], locate: Callable[[str], str]) -> Ambiguous:
    said = {choice: _in_words(value) for choice, value in readings.items()}
    return Ambiguous(
        f"“{text}” ({locate(text)}) is ambiguous: it could be {' or '.join(said.values())}, and nothing else in the "
        "file says which.",
        question.option,
        {choice: f"The file has {question.choices[choice]}: {text} is {said[choice]}" for choice in said},
    )


def _in_words(value: Any) -> str:
    """The value written without a point or a comma, since it is their meaning that is in question."""
    if not isinstance(value, Decimal):
        return str(value)
    whole = f"{int(value):,}".replace(",", " ")
    return whole if value == int(value) else f"{whole} and a fraction"
