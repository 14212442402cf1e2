"""Which of the stated amounts are this event's dividends and capital return."""

import re
from dataclasses import replace

from ..reading import Question
from .findings import Found, FoundPart, settle
from .formula import formula_in
from .mentions import CAPITAL, CASH, FINAL, INTERIM, MIXED, ORDINARY, PLAIN, SPECIAL, TOTAL, UNCLEAR
from .money import Money
from .prose import Prose, Span
from .statements import Statement, Statements
from .words import says, starts_with

MOST_STATEMENTS = 200  # more make a list of dividends, and no announcement
_MAY_INCLUDE_INTERIM = "An interim dividend that has been paid may be part of this."


def payouts_of(prose: Prose, statements: Statements) -> list[FoundPart]:
    stated = [one for one in statements.found if one.kind in CASH][:MOST_STATEMENTS]
    current = _of_one_year(prose, [one for one in stated if not one.is_past])
    current = [one for one in current if not _gives_way(one, current, statements.replaced)]
    extras = [one for one in current if one.kind in (SPECIAL, CAPITAL)]
    for one in current:
        if one.kind == MIXED and not extras:
            extras = [replace(one, kind=SPECIAL).doubted("The text does not say how much of this is special.")]
    paid = [one for one in stated if one.is_past and one.kind == INTERIM]
    readings = {ORDINARY: _ordinary(prose, current, extras, paid)}
    readings |= {kind: [one for one in extras if one.kind == kind] for kind in (SPECIAL, CAPITAL)}
    if formula := formula_in(prose, statements.amounts):
        readings = formula.applied_to(readings)
    return [money_part(prose, kind, found) for kind, found in readings.items() if found]


def money_part(prose: Prose, kind: str, found: list[Statement]) -> FoundPart:
    part = FoundPart(kind, found[0].named, {})
    part.figures = money_figures(prose, "amount", found, part.questions)
    if kind != ORDINARY and part.figures["amount"]:
        for one in found:
            if per := starts_with("per_new_share", prose.after(one.span.end)):
                part.figures["per"] = Found("new_share", Span(one.span.start, one.span.end + per.end()))
    return part


def money_figures(
    prose: Prose, name: str, found: list[Statement], questions: list[Question]
) -> dict[str, Found[str] | None]:
    money = settle(prose, name, [reading for one in found for reading in one.readings], questions)
    if money is None:
        return {name: None, "currency": None}
    return {name: Found(f"{money.value.amount:f}", money.span), "currency": Found(money.value.currency, money.span)}


def _gives_way(one: Statement, current: list[Statement], replaced: set[Money]) -> bool:
    """An amount that the text calls the old one counts only if no new one is given."""
    if not (one.is_replaced or one.money in replaced):
        return False
    return any(
        other.kind in (one.kind, PLAIN) and not other.is_replaced and other.money not in replaced for other in current
    )


def _of_one_year(prose: Prose, current: list[Statement]) -> list[Statement]:
    years = {one: _year_of(prose, one) for one in current}
    latest = max(years.values(), default="")
    doubt = "The text gives amounts for more than one year."
    return [one.doubted(doubt) if "" < years[one] < latest else one for one in current]


def _year_of(prose: Prose, one: Statement) -> str:
    start, end = min(one.named.start, one.span.start), one.span.end
    near = prose.before(start, 25).split(")")[-1] + prose.flat[start:end] + re.split(r"[,(;]", prose.after(end, 45))[0]
    year = re.search(r"(?i)\b(?:for|für|year|\w*jahr|exercice|de|dividende?|in) (20\d\d)\b", near)
    return year[1] if year else ""


def _ordinary(
    prose: Prose, current: list[Statement], extras: list[Statement], paid: list[Statement]
) -> list[Statement]:
    """What goes ex is an instalment if the text names one, and never a total."""
    of = {kind: [one for one in current if one.kind == kind] for kind in CASH}
    instalments = of[FINAL] + [one for one in of[INTERIM] if not _is_in_the_years_total(one, of[FINAL], current)]
    named = instalments + [one for one in of[ORDINARY] if not _is_sum(one, instalments, of[INTERIM] + paid)]
    others = [one for one in of[PLAIN] + of[UNCLEAR] if not _repeats(prose, one, extras)]
    if named:
        parts = of[INTERIM] + paid + extras
        return named + [
            one for one in others if not _is_sum(one, named, parts) and not _is_for_the_whole_year(one, of[FINAL])
        ]
    if not extras:
        totals = [one for one in of[TOTAL] if not others]
        if paid:
            return [one.doubted(_MAY_INCLUDE_INTERIM) for one in others + totals]
        doubt = "This is a total, and less may go ex on one day."
        unclear = "The text does not say whether this dividend is ordinary or special."
        return [one.doubted(unclear) if one.kind == UNCLEAR else one for one in others] + [
            one.doubted(doubt) for one in totals
        ]
    parts = [one for one in others if not _is_sum(one, others, extras)]
    beside = [
        _beside(prose, one, extras, of[TOTAL]) for one in parts or of[TOTAL] if one.money != extras[0].money or parts
    ]
    return [one.doubted(_MAY_INCLUDE_INTERIM) if paid else one for one in beside]


def _is_in_the_years_total(interim: Statement, finals: list[Statement], current: list[Statement]) -> bool:
    """A text that adds the interim to the final dividend announces the final one."""
    return any(_is_sum(one, finals, [interim]) for one in current)


def _is_for_the_whole_year(one: Statement, finals: list[Statement]) -> bool:
    """Whether this is larger than a final dividend, and so is taken for the whole year's."""
    return any(final.money.currency == one.money.currency and final.money < one.money for final in finals)


def _is_sum(total: Statement, firsts: list[Statement], others: list[Statement]) -> bool:
    rest = {one.money.amount for one in others if one.money.currency == total.money.currency}
    rest |= {sum(rest)} if rest else set()  # type: ignore[arg-type]
    return any(total.money.amount - first.money.amount in rest for first in firsts)


def _between(prose: Prose, one: Statement, other: Statement) -> str | None:
    """The words between two statements, if they stand in one sentence or in two that follow each other."""
    first, second = sorted((one.span, other.span))
    if prose.sentence(second.start).start > prose.sentence(first.start).end + 1:
        return None
    return prose.flat[first.end : second.start]


def _repeats(prose: Prose, one: Statement, extras: list[Statement]) -> bool:
    """After "a special dividend of X", "the dividend of X" is the same one."""
    same = [extra for extra in extras if extra.money == one.money]
    sentence = prose.sentence(one.span.start)
    in_sentence = [extra for extra in same if sentence.start <= extra.span.start < sentence.end]
    return bool(same) and not any(says("besides", _between(prose, one, extra) or "") for extra in in_sentence)


def _beside(prose: Prose, one: Statement, extras: list[Statement], totals: list[Statement]) -> Statement:
    """A dividend that is not called ordinary may include the special one, or be paid besides it."""
    moneys = {(extra.kind, extra.money) for extra in extras}
    rest = one.money.amount - sum(money.amount for _, money in moneys)
    if len(moneys) > len({kind for kind, _ in moneys}) or any(reading.doubt for reading in one.readings):
        return one.doubted("This may include the special amount.")
    if any(money.currency != one.money.currency for _, money in moneys):
        return one.doubted("This may include the special amount, which is in another currency.")
    if one.kind != TOTAL and (rest <= 0 or any(_is_sum(total, [one], extras) for total in totals)):
        return one
    links = [(extra, words) for extra in extras if (words := _between(prose, one, extra)) is not None]
    included = [
        extra for extra, words in links if says("of_which", words) or says("of_which", prose.after(extra.span.end, 40))
    ]
    if included and rest > 0:
        span = Span(min(one.span.start, included[0].span.start), max(one.span.end, included[0].span.end))
        return replace(one, readings=(Found(Money(rest, one.money.currency), span),))
    is_added = any(says("besides", words) for _, words in links) or any(
        says("besides", prose.before(min(each.named.start, each.span.start)))
        for each in (one, *extras)
        if each.span > one.span or links
    )
    if is_added and one.kind != TOTAL:
        return one
    doubt = "The text does not say whether this includes the special amount."
    less = (Found(Money(rest, one.money.currency), one.span, doubt),) if rest > 0 else ()
    return replace(one, readings=(*one.doubted(doubt).readings, *less))
