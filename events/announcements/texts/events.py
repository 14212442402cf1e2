"""Puts together what the rules found in one text."""

from datetime import date
from typing import Any

from ..reading import Function, Question, StatedEvent
from .findings import Found, FoundPart, ask, settle
from .heading import company_of, function_of, references_of
from .isins import isins_of
from .key_dates import ANNOUNCED, EFFECTIVE, EX, TAKES_EFFECT, KeyDates
from .mentions import (
    BONUS,
    CAPITAL,
    CASH,
    CONSOLIDATION,
    FINAL,
    INTERIM,
    ORDINARY,
    PLAIN,
    PRICE,
    RIGHTS,
    SHARES,
    SPECIAL,
    SPLIT,
    UNREAD,
    Mention,
    is_announced,
    is_denied,
    mentions_in,
)
from .payouts import payouts_of
from .prose import Prose
from .share_changes import NAMES, share_changes_of
from .statements import Statements
from .words import pattern, says

_HEAD = 900  # characters in which a notice names its event
_EMPTY: dict[str, tuple[str, ...]] = {
    **dict.fromkeys((ORDINARY, SPECIAL, CAPITAL), ("amount", "currency")),
    **NAMES,
    RIGHTS: (*NAMES[RIGHTS], PRICE, "currency"),
}
_USUAL_DIVIDENDS = (PLAIN, FINAL, INTERIM, ORDINARY)
_SAME_EVENT = ({SPLIT, BONUS}, {SPLIT, CONSOLIDATION}, {SPECIAL, CAPITAL}, {RIGHTS, BONUS})


def events_in(text: str, offset: int = 0) -> list[StatedEvent]:
    """`offset` is where the text starts in `Reading.text`."""
    return _Text(text, offset).events()


class _Text:
    def __init__(self, text: str, offset: int) -> None:
        self.prose, self.whole = Prose(text, offset), Prose(text, offset, page_heads=True)
        self.is_notice = bool(says("notice", self.whole.flat))
        self.mentions = mentions_in(self.prose)
        self.dates = KeyDates(self.prose, is_notice=self.is_notice)
        self.function = function_of(self.prose, self.mentions)

    def events(self) -> list[StatedEvent]:
        statements = Statements(self.prose, self.mentions)
        parts = payouts_of(self.prose, statements) + share_changes_of(self.prose, self.mentions, statements)
        parts += self._without_figures(parts)
        ex_dates = self.dates.readings(EX)
        unread = self._unread()
        if unread and all(part.kind == ORDINARY for part in parts):
            parts = []  # an offer's notice names dividends that are not its terms
        if self.function and self.function.value is Function.CANCEL:
            is_named = any(mention.kind in (*CASH, *SHARES) for mention in self.mentions)
            return [self._cancellation(parts, ex_dates)] if is_named or self.is_notice else []
        if not parts and not unread:
            return []
        events = [self._event(own, days) for own, days in self._by_day(parts, ex_dates)]
        if unread and not (parts and self._is_renaming(unread)):
            message = "This kind of event is not read from texts. Enter its terms by hand."
            events[0].questions.append(
                ask(self.prose, "", message, [Found(self.prose.words(unread.span), unread.span)])
            )
        return events

    def _is_renaming(self, mention: Mention) -> bool:
        return "isin" in self.prose.words(mention.span).lower()

    def _unread(self) -> Mention | None:
        """A takeover, a spin-off or the like, in the head of an exchange's notice."""
        named = (one for one in self.mentions if one.kind == UNREAD and one.span.start < _HEAD)
        return next(named, None) if self.is_notice else None

    def _without_figures(self, parts: list[FoundPart]) -> list[FoundPart]:
        """What is announced with no figure is a part too, unless it is another name for one that has figures."""
        kinds = {part.kind for part in parts}
        added = []
        for mention in self.mentions[:300]:
            kind = mention.kind
            if kind in _USUAL_DIVIDENDS:
                continue
            if kind not in _EMPTY or kind in kinds or any({kind, other} in _SAME_EVENT for other in kinds):
                continue
            is_title = self.is_notice and mention.span.start < 100 and not is_denied(self.prose, mention)
            if is_title or is_announced(self.prose, mention):
                kinds.add(kind)
                added.append(FoundPart(kind, mention.span, dict.fromkeys(_EMPTY[kind])))
        dividend = next((one for one in self.mentions if one.kind in _USUAL_DIVIDENDS), None)
        if dividend and not kinds and self.dates.readings(EX) and not is_denied(self.prose, dividend):
            added.append(FoundPart(ORDINARY, dividend.span, dict.fromkeys(_EMPTY[ORDINARY])))
        return added

    def _by_day(
        self, parts: list[FoundPart], ex_dates: list[Found[date]]
    ) -> list[tuple[list[FoundPart], list[Found[date]]]]:
        """A press release may give each part its own ex date, in a sentence that names that part alone."""
        owners = [self._kinds_named_with(day) & {part.kind for part in parts} for day in ex_dates[:20]]
        if self.is_notice or len(parts) < 2 or not owners or any(len(kinds) != 1 for kinds in owners):
            return [(parts, ex_dates)]
        days = {
            part.kind: [day for day, kinds in zip(ex_dates, owners, strict=False) if part.kind in kinds]
            for part in parts
        }
        values = {frozenset(day.value for day in own) for own in days.values()}
        is_together = len({day.value for day in ex_dates}) == 1 and says("same_day", self.prose.flat)
        if len(values) == 1 or is_together:
            return [(parts, ex_dates)]
        return [([part], days[part.kind]) for part in parts]

    def _kinds_named_with(self, day: Found[date]) -> set[str]:
        sentence = self.prose.sentence(day.span.start)
        named = [one for one in self.mentions if sentence.start <= one.span.start < sentence.end]
        kinds = {ORDINARY if one.kind in (FINAL, INTERIM) else one.kind for one in named}
        if pattern(r"split[- ]?(?:adjusted|bereinigt)|ex[- ]split").search(self.prose.words(sentence)):
            kinds.add(SPLIT)
        return kinds | {ORDINARY} if PLAIN in kinds and len(kinds) > 1 else kinds

    def _cancellation(self, parts: list[FoundPart], ex_dates: list[Found[date]]) -> StatedEvent:
        """It carries no terms, as the amounts that it names are those that no longer hold."""
        event = self._event([], ex_dates)
        if stated := [
            figure for part in parts for name, figure in part.figures.items() if figure and name != "currency"
        ]:
            event.questions.append(ask(self.prose, "", "Check whether the text calls off all that it names.", stated))
        return event

    def _event(self, parts: list[FoundPart], ex_dates: list[Found[date]]) -> StatedEvent:
        event = StatedEvent()
        company = company_of(self.prose)
        isin, new_isin = isins_of(self.prose, company.value if company else None, event.questions)
        effective = self._effective_dates(parts)
        if self.is_notice and not ex_dates:  # both exchanges call the ex date the effective date
            ex_dates = effective
        announced = {day.value: day for day in self.dates.readings(ANNOUNCED) if not day.doubt}
        found: dict[str, Found[Any] | None] = {
            "function": self.function,
            "company": company,
            "isin": isin,
            "new_isin": new_isin,
            "ex_date": settle(self.prose, "ex_date", ex_dates, event.questions),
            "effective_date": settle(self.prose, "effective_date", effective, event.questions),
            "announced_on": next(iter(announced.values())) if len(announced) == 1 else None,
        }
        if not self.is_notice:
            found["announced_on"] = self.dates.written_on
        for key, one in found.items():
            if one:
                setattr(event, key, one.value)
                event.origins[key] = self.prose.origin(one.span)
        reference, event.linked_references = references_of(self.whole)
        if reference:
            event.reference, event.origins["reference"] = reference.value, self.whole.origin(reference.span)
        self._add_terms(event, parts)
        return event

    def _effective_dates(self, parts: list[FoundPart]) -> list[Found[date]]:
        """Many things take effect, such as appointments. The sentence must name a change to the shares."""
        reshapes = {part.kind for part in parts} & set(SHARES)
        labelled = self.dates.readings(EFFECTIVE) if self.is_notice or reshapes else []
        return labelled or [
            day for day in self.dates.readings(TAKES_EFFECT)[:20] if self._kinds_named_with(day) & reshapes
        ]

    def _add_terms(self, event: StatedEvent, parts: list[FoundPart]) -> None:
        terms = []
        for index, part in enumerate(parts):
            key = f"terms[{index}]."
            terms.append({"kind": part.kind} | {name: one and one.value for name, one in part.figures.items()})
            event.origins[key + "kind"] = self.prose.origin(part.span)
            event.origins |= {key + name: self.prose.origin(one.span) for name, one in part.figures.items() if one}
            event.questions += [Question(key + question.key, *question[1:]) for question in part.questions]
        event.terms = terms or None
