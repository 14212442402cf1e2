"""Turns facts into an event's values. A value is taken only if all that the message says about it agrees."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

from ..reading import Alternative, Origin, Question, StatedEvent
from .facts import Fact, Message, Money, Ratio, T
from .limits import MAX_ALTERNATIVES

_SEVERAL = "The message allows more than one reading of this. Which one applies?"


@dataclass
class Draft:
    text: str
    message: Message
    event: StatedEvent
    code: Fact[str] | None = None

    def ask(self, key: str, message: str, facts: Iterable[Fact[Any]] = ()) -> None:
        shown = {Alternative("" if fact.value is None else str(fact.value), fact.origin): None for fact in facts}
        self.event.questions.append(Question(key, message, tuple(shown)[:MAX_ALTERNATIVES]))

    def settle(self, key: str, facts: list[Fact[T]]) -> T | None:
        doubts = [fact.doubt for fact in facts if fact.doubt]
        if doubts or len({fact.value for fact in facts}) > 1:
            self.ask(key, doubts[0] if doubts else _SEVERAL, facts)
            return None
        if not facts or facts[0].value is None:
            return None
        self.event.origins[key] = facts[0].origin
        return facts[0].value

    def across(self, facts: Iterable[Fact[Any]]) -> Origin:
        """The origin of a value that is made of several."""
        origins = [fact.origin for fact in facts]
        start, end = min(one.start for one in origins), max(one.end for one in origins)
        return Origin(self.text[start:end], start, end, " + ".join(dict.fromkeys(one.field for one in origins)))

    def begin_part(self, kind: str, origin: Origin | None = None) -> None:
        self.event.terms = [*(self.event.terms or []), {"kind": kind}]
        if origin := origin or (self.code.origin if self.code else None):
            self.event.origins[self.key("kind")] = origin

    def key(self, name: str) -> str:
        """The key, such as "terms[0].amount", of a value in the part that was begun last."""
        return f"terms[{len(self.event.terms or []) - 1}].{name}"

    def _put(self, values: dict[str, str | None]) -> None:
        """The values come from one field, which was settled under the first of their names."""
        assert self.event.terms
        self.event.terms[-1] |= values
        if origin := self.event.origins.get(self.key(next(iter(values)))):
            self.event.origins |= {self.key(name): origin for name in values}

    def put_isin(self, facts: list[Fact[str]]) -> None:
        self._put({"isin": self.settle(self.key("isin"), facts)})

    def put_money(self, name: str, facts: list[Fact[Money]]) -> None:
        money = self.settle(self.key(name), facts)
        self._put({name: f"{money.amount:f}", "currency": money.currency} if money else {name: None, "currency": None})
        if money and any(fact.value and fact.value.is_indicative for fact in facts):
            self.ask("", "The sender calls the amount indicative. Check it against the announcement.")
        if money and not money.amount:
            self.ask("", "The amount is zero, which some senders write while it is unknown. Check it.")

    def put_ratio(self, receives: str, per: str, facts: list[Fact[Ratio]]) -> None:
        ratio = self.settle(self.key(receives), facts)
        self._put({receives: f"{ratio.receives:f}", per: f"{ratio.per:f}"} if ratio else {receives: None, per: None})
