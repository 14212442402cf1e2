"""Which date is the ex date, and which are the effective date and the day of the announcement.

A date counts only if its label stands beside it, with nothing but a few connecting words between them.
"""

import re
from collections import defaultdict
from datetime import date
from typing import NamedTuple

from .containers.limits import MOST_FIGURES, check_limit
from .days import Day, days_in, real_day
from .findings import Found
from .mentions import is_past
from .prose import Prose, Span
from .words import ends_with, pattern, says

EX, EFFECTIVE, TAKES_EFFECT = "ex_date", "effective_date", "takes_effect"
ISSUED, ANNOUNCED = "issue_date", "announced_on"
_LABEL = (
    r"(?<!\w)(?:"
    + "|".join(f"(?P<{name}><<{name}>>)" for name in (EX, EFFECTIVE, TAKES_EFFECT, ISSUED, ANNOUNCED, "other_date"))
    + r")(?!\w)"
)
_WEEKDAY = r"(?:\w{3,6}(?:day|tag|di)|mittwoch),?"
_NOTHING = rf"[ :=()\",•-]{{0,8}}(?:{_WEEKDAY} (?:de[nr] )?)?"
_LONGEST_RUN = 12
_MOST_DAYS_AHEAD = 240


class _Label(NamedTuple):
    span: Span
    name: str


class KeyDates:
    def __init__(self, prose: Prose, *, is_notice: bool) -> None:
        self.prose = prose
        self.days = days_in(prose, day_first=is_notice or prose.language != "en")
        labels = [_Label(Span(*match.span()), str(match.lastgroup)) for match in pattern(_LABEL).finditer(prose.flat)]
        self._tokens: list[_Label | Day] = sorted([*labels, *self.days], key=lambda token: token.span)
        check_limit(len(self._tokens), MOST_FIGURES, "dates and labels of dates")
        self._labelled: dict[str, list[Day]] = defaultdict(list)
        for index, token in enumerate(self._tokens):
            if isinstance(token, _Label) and token.name != "other_date":
                self._labelled[token.name] += self._days_of(index)
        self.written_on = self._written_on()

    def readings(self, name: str) -> list[Found[date]]:
        return [reading for day in self._labelled[name] for reading in day.readings or self._with_year(day)]

    def _written_on(self) -> Found[date] | None:
        """The issue date, or a dateline such as "Paris, 3 March 2027 -"."""
        for day in self._labelled[ISSUED][:1] or self.days[:3]:
            line = self.prose.line(day.span.start)
            lead = self.prose.flat[line.start : day.span.start]
            place = re.fullmatch(r"(?:.{0,70}(?:, |[-(] ?|/ )(?:le |den )?)?", lead)
            follows = re.match(r"$| ?[-/(:)]|\. ", self.prose.flat[day.span.end : line.end])
            is_labelled = any(day in days for days in self._labelled.values()) or says(
                "other_date", self.prose.flat[max(0, day.span.start - 30) : day.span.start]
            )
            is_dateline = place and follows and day.span.start < 700 and not is_labelled
            if len(day.readings) == 1 and (self._labelled[ISSUED] or is_dateline):
                return day.readings[0]
        return None

    def _with_year(self, day: Day) -> list[Found[date]]:
        """A date without its year is the next such day after the text was written, if that is within eight months."""
        if not day.without_year:
            return []
        if self.written_on:
            written = self.written_on.value
            for year in (written.year, written.year + 1):
                if (full := real_day(year, *day.without_year)) and 0 <= (full - written).days <= _MOST_DAYS_AHEAD:
                    return [Found(full, day.span)]
        years = sorted({reading.value.year for other in self.days[:200] for reading in other.readings})
        candidates = (real_day(year, *day.without_year) for year in years[-3:])
        return [Found(full, day.span, "The text does not give the year.") for full in candidates if full]

    def _gap(self, index: int) -> str:
        """The words between a token and the next."""
        if not 0 <= index < len(self._tokens) - 1:
            return "."
        start, end = self._tokens[index].span.end, self._tokens[index + 1].span.start
        return self.prose.flat[start:end] if end - start < 200 else "."

    def _touches(self, index: int) -> bool:
        return bool(pattern(_NOTHING).fullmatch(self._gap(index)))

    def _run(self, index: int, step: int, kind: type | None) -> int:
        """The last of the tokens, of one kind or of any, that follow each other with no word between them."""
        for _ in range(_LONGEST_RUN * 2):
            if not self._touches(min(index, index + step)) or (
                kind and not isinstance(self._tokens[index + step], kind)
            ):
                break
            index += step
        return index

    def _day_at(self, index: int) -> Day | None:
        token = self._tokens[index] if 0 <= index < len(self._tokens) else None
        return token if isinstance(token, Day) else None

    def _days_of(self, index: int) -> list[Day]:
        label = self._tokens[index]
        lead = self.prose.before(label.span.start, 60)
        if pattern(
            r"(?<!\w)(?:<<old_isin>>|<<earlier>>|original|before|prior to|until|vor de[mr]|avant la)(?: the)? $"
        ).search(lead) or is_past(lead[-25:]):
            return []
        if (column := self._column(index)) is not None:
            return column
        before, after = self._before(index), self._after(index)
        if before and after and self._touches(index - 1):
            return self._one_side(index, before, after)
        return after or before

    def _column(self, index: int) -> list[Day] | None:
        """A table with its labels in one row and its dates in the next."""
        first, last = self._run(index, -1, _Label), self._run(index, 1, _Label)
        if not self._touches(last) or not self._day_at(last + 1):
            return None
        days = [day for at in range(last + 1, self._run(last + 1, 1, Day) + 1) if (day := self._day_at(at))]
        if len(days) == 1:
            return None
        return [days[index - first]] if len(days) == last - first + 1 else days

    def _after(self, index: int) -> list[Day]:
        if isinstance(following := self._tokens[min(index + 1, len(self._tokens) - 1)], _Label):
            is_gloss = (
                following.name in (EX, EFFECTIVE, TAKES_EFFECT)
                and self._connects(self._gap(index))
                and self._gap(index).strip(" :")
            )
            return self._days_at(index + 2) if is_gloss and self._connects(self._gap(index + 1)) else []
        return self._days_at(index + 1) if self._connects(self._gap(index)) else []

    def _days_at(self, index: int) -> list[Day]:
        day, following, gap = self._day_at(index), self._day_at(index + 1), self._gap(index)
        if day and following:
            is_moved = says("moved", self._gap(index - 1) + gap + self.prose.after(following.span.end, 20))
            if is_moved and pattern(r" (?:\w+ ){0,4}(?:<<onto>>|au)(?: den)? ").fullmatch(gap):
                return [following]
            if pattern(r"(?: [^.,;]{0,50})?,? (?:<<or>>|->|→)(?: <<from_day>>)? ").fullmatch(gap):
                return [day, following]
        return [day] if day else []

    def _connects(self, gap: str) -> bool:
        gap = re.sub(r"\([^()]{0,50}\)|(?<=for the )20\d\d|\d\d?[:.]\d\d ?(?:[ap]\.?m\.?)?", " ", gap)
        words = re.findall(r"[^\s:=,()\"-]+", gap)
        return len(words) <= 14 and all(pattern("<<date_link>>|<<moved>>").fullmatch(word) for word in words)

    def _before(self, index: int) -> list[Day]:
        """Such as "22 May (ex date)" and "ab dem 22. Mai wird die Aktie ex Dividende gehandelt"."""
        day, gap, label = self._day_at(index - 1), self._gap(index - 1), self._tokens[index]
        if day is None or self._gap(index).lstrip().startswith(":"):
            return []
        owner = self._tokens[index - 2] if index > 1 else None
        if self._touches(index - 1):
            is_bracketed = "(" in gap and self.prose.flat[label.span.end :][:2].strip('"').startswith(")")
            opens_line = self.prose.line(day.span.start).start >= day.span.start - 12
            is_owned = (
                isinstance(owner, _Label) and self._connects(self._gap(index - 2)) and not self._starts_with_day(index)
            )
            return (
                [day]
                if is_bracketed
                or (not is_owned and (opens_line or self._starts_with_day(index)))
                or ("," not in gap and ends_with("from_day", self.prose.before(day.span.start)) and not is_owned)
                else []
            )
        if label.span.start > self.prose.sentence(day.span.start).end or says("or", gap):
            return []
        if isinstance(owner, _Label) and self._connects(self._gap(index - 2)) and "." not in self._gap(index - 2):
            return []
        is_from = ends_with("from_day", re.sub(rf"(?i){_WEEKDAY} (?:de[mn] )?$", "", self.prose.before(day.span.start)))
        is_the = pattern(r" (?:is|ist|will be) (?:the|der) ").fullmatch(gap)
        return (
            [day]
            if is_the or (is_from and self._connects(re.sub(r"\b[A-ZÄÖÜ][\w'-]+|\b(?:an|trade|traded)\b", "", gap)))
            else []
        )

    def _starts_with_day(self, index: int) -> bool:
        """Whether this is a list in which each date stands before its label."""
        first, last = self._run(index, -1, None), self._run(index, 1, None)
        return bool(self._day_at(first)) and not self._day_at(last)

    def _one_side(self, index: int, before: list[Day], after: list[Day]) -> list[Day]:
        """A label between two dates goes with the one on its line, or as the rest of its list does."""
        line = self.prose.line(self._tokens[index].span.start)
        on_line = [side for side in (before, after) if line.start <= side[0].span.start < line.end]
        if not self._touches(index):
            return after
        if len(on_line) == 1:
            return on_line[0]
        return before if self._starts_with_day(index) else before + after
