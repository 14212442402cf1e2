"""Which of the stated ratios are this event's split, consolidation, bonus issue or rights issue."""

from bisect import bisect_left
from decimal import Decimal
from fractions import Fraction
from typing import NamedTuple

from .findings import Found, FoundPart, settle
from .mentions import BONUS, CONSOLIDATION, DISADVANTAGE, PRICE, RIGHTS, SHARES, SPLIT, Mention, is_denied, is_past
from .money import Amount
from .payouts import money_figures
from .prose import Prose, Span
from .ratios import Ratio, ratios_in, rights_per_share_is_one
from .statements import Statements
from .words import ends_with, pattern, says

NAMES = {
    SPLIT: ("shares_before", "shares_after"),
    CONSOLIDATION: ("shares_before", "shares_after"),
    BONUS: ("new_shares", "per_held"),
    RIGHTS: ("new_shares", "per_held"),
}
_FARTHEST = 600  # from the kind's name to a ratio in words
_MOST_RATIOS = 100


class Pair(NamedTuple):
    """Two figures in the order of `NAMES`."""

    first: Decimal
    second: Decimal
    wording: str

    def __str__(self) -> str:
        return self.wording.format(f"{self.first:f}", f"{self.second:f}")


def share_changes_of(prose: Prose, mentions: list[Mention], statements: Statements) -> list[FoundPart]:
    named = [mention for mention in mentions if mention.kind in SHARES and not is_denied(prose, mention)]
    if any(mention.kind == CONSOLIDATION for mention in named):  # "the split" is then short for the reverse split
        named = [mention._replace(kind=CONSOLIDATION) if mention.kind == SPLIT else mention for mention in named]
    stated: dict[str, list[Ratio]] = {}
    names: dict[str, Span] = {}
    for ratio in ratios_in(prose, statements.amounts)[:_MOST_RATIOS] if named else ():
        if mention := _owner(prose, named, ratio):
            stated.setdefault(mention.kind, []).append(ratio)
            names.setdefault(mention.kind, mention.span)
    if SPLIT in stated and BONUS in stated and _is_one_event(stated[SPLIT], stated[BONUS]):
        kept, other = sorted((SPLIT, BONUS), key=lambda kind: names[kind])
        stated[kept] += [ratio._replace(is_additional=True) if other == BONUS else ratio for ratio in stated.pop(other)]
    parts = [_part(prose, kind, names[kind], ratios, statements.amounts) for kind, ratios in stated.items()]
    prices = [one for one in statements.found if one.kind == PRICE]
    rights = next((mention for mention in named if mention.kind == RIGHTS), None)
    if rights and prices and RIGHTS not in stated:
        parts.append(FoundPart(RIGHTS, rights.span, dict.fromkeys(NAMES[RIGHTS])))
    for part in parts:
        if part.kind == RIGHTS:
            _add_prices(prose, part, statements)
    return parts


def _add_prices(prose: Prose, part: FoundPart, statements: Statements) -> None:
    prices = [one for one in statements.found if one.kind == PRICE]
    part.figures |= money_figures(
        prose, PRICE, [one for one in prices if not one.is_replaced] or prices, part.questions
    )
    if found := [one for one in statements.found if one.kind == DISADVANTAGE]:
        currency = part.figures["currency"]
        doubt = "The dividend disadvantage is not in the currency of the subscription price."
        found = [one if currency and one.money.currency == currency.value else one.doubted(doubt) for one in found]
        part.figures[DISADVANTAGE] = money_figures(prose, DISADVANTAGE, found, part.questions)[DISADVANTAGE]


def _owner(prose: Prose, named: list[Mention], ratio: Ratio) -> Mention | None:
    """The kind that is named in the ratio or right after it, or else last before it."""
    sentence = prose.sentence(ratio.span.start)
    lead = prose.before(ratio.span.start)
    if is_past(lead) or (ends_with("old", lead) and not ends_with("from_day", lead)):
        return None
    index = bisect_left([mention.span.start for mention in named], ratio.span.start)
    before = named[index - 1] if index else None
    after = named[index] if index < len(named) and named[index].span.start < sentence.end else None
    in_sentence = before and before.span.end > sentence.start
    if (
        after
        and (after.span.start <= ratio.span.end + 1 or not in_sentence)
        and (ratio.is_worded or after.span.start < ratio.span.end + 40)
    ):
        return after
    if before is None:
        return None
    distance = ratio.span.start - before.span.end
    if ratio.is_worded:
        is_only_kind = len({mention.kind for mention in named}) == 1
        return before if distance < _FARTHEST or (is_only_kind and says("new", prose.words(ratio.span))) else None
    is_called_ratio = pattern(r"(?:ratio|verhältnis|parité|raison|basis)\b.{0,15}$").search(lead)
    return before if (in_sentence and distance < 60) or (is_called_ratio and distance < _FARTHEST) else None


def _is_one_event(splits: list[Ratio], bonuses: list[Ratio]) -> bool:
    """A split is often carried out by issuing bonus shares."""
    return any(
        {split.first, split.second}
        in (
            {bonus.first, bonus.second},
            {bonus.second, bonus.first + bonus.second},
            {bonus.first, bonus.first + bonus.second},
        )
        for split in splits
        for bonus in bonuses
    )


def _part(prose: Prose, kind: str, named: Span, ratios: list[Ratio], amounts: list[Amount]) -> FoundPart:
    part = FoundPart(kind, named, dict.fromkeys(NAMES[kind]))
    worded = [ratio for ratio in ratios if ratio.is_worded]
    # Words such as "two more for each one" explain bare figures, whichever way round those are written.
    unexplained = [ratio for ratio in ratios if ratio.is_worded or not any(_explains(one, ratio) for one in worded)]
    readings = [reading for ratio in unexplained for reading in _readings(kind, ratio)]
    if any(ratio.counts_rights for ratio in ratios) and not rights_per_share_is_one(prose, amounts):
        readings = [reading._replace(doubt="A share does not carry exactly one right.") for reading in readings]
    if kind != RIGHTS and any(reading.doubt for reading in readings):
        readings = _fitting_the_factor(prose, kind, readings) or readings
    if found := settle(prose, NAMES[kind][0], readings, part.questions):
        for name, figure in zip(NAMES[kind], found.value[:2], strict=True):
            part.figures[name] = Found(f"{figure:f}", found.span)
    return part


def _explains(worded: Ratio, bare: Ratio) -> bool:
    figures = {bare.first, bare.second}
    keeps_old = figures == {worded.second, worded.first + worded.second}
    return figures == {worded.first, worded.second} or (keeps_old and worded.is_additional)


def _readings(kind: str, ratio: Ratio) -> list[Found[Pair]]:
    new, old, span = ratio.first, ratio.second, ratio.span
    if kind in (BONUS, RIGHTS):
        wording = "{} new for {} held"
        if ratio.is_ordered or new == old:
            return [Found(Pair(new, old, wording), span)]
        doubt = "The text does not say which figure counts the new shares."
        return [Found(Pair(new, old, wording), span, doubt), Found(Pair(old, new, wording), span, doubt)]
    if not ratio.is_worded and not (ratio.is_ordered and kind == SPLIT):  # the kind gives the direction
        old, new = sorted((old, new), reverse=kind == CONSOLIDATION)
    after = old + new if ratio.is_additional and kind == SPLIT else new
    fits = after > old if kind == SPLIT else after < old
    return [Found(Pair(old, after, "{} old become {} new"), span, "" if fits else "The figures do not fit the event.")]


def _fitting_the_factor(prose: Prose, kind: str, readings: list[Found[Pair]]) -> list[Found[Pair]]:
    """An exchange's own ratio, such as "R-factor: 0.90909091", decides between two readings."""
    factors = pattern(r"\b<<r_factor>>[ :=]{1,5}(\d{1,4}[.,]\d{4,10})\b").findall(prose.flat)[:5]
    fitting = []
    for reading in readings if kind == BONUS else ():
        own = Fraction(reading.value.second) / Fraction(reading.value.first + reading.value.second)
        if any(abs(own - Fraction(factor.replace(",", "."))) < Fraction(1, 10_000) for factor in factors):
            fitting.append(reading._replace(doubt=""))
    return fitting
