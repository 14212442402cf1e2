"""What each amount is an amount of: the thing named last before it in its sentence, or else right after it."""

import re
from bisect import bisect_left
from dataclasses import dataclass, replace

from .containers.limits import MOST_FIGURES, check_limit
from .findings import Found
from .mentions import (
    CASH,
    DIVIDENDS,
    NET,
    OTHER_FIGURE,
    PLAIN,
    PRICE,
    RIGHTS,
    SHARES,
    TOTAL,
    UNREAD,
    Mention,
    dividend_kind,
    is_denied,
    is_past,
)
from .money import Amount, Money, amounts_in
from .prose import Prose, Span
from .words import ends_with, pattern, says, starts_with
from .year_tables import year_rows

_LONGEST_GAP = 170
_YEAR = r"(?:(?:FY|GJ|H[12]|Q[1-4]) ?)?(?:(?:19|20)\d\d(?:/\d{2,4})?|(?<=FY)\d\d)"
_PER_SHARE = r"(?: ?(?:gross|brut|brutto|\(gross\)))?(?: ?<<per_share>>(?!\w))?"


@dataclass(frozen=True)
class Statement:
    kind: str
    named: Span
    span: Span
    readings: tuple[Found[Money], ...]
    is_past: bool = False  # paid already, or last year's
    is_replaced: bool = False  # by a corrected amount

    @property
    def money(self) -> Money:
        return self.readings[0].value

    def doubted(self, doubt: str) -> "Statement":
        return replace(self, readings=tuple(reading._replace(doubt=doubt) for reading in self.readings))


class Statements:
    """Goes through the amounts from left to right. A mention takes one amount."""

    def __init__(self, prose: Prose, mentions: list[Mention]) -> None:
        self.prose = prose
        self.mentions = [mention for mention in mentions if mention.kind != UNREAD]
        self._starts = [mention.span.start for mention in self.mentions]
        self._taken: set[Mention] = set()
        in_prose, rows = amounts_in(prose), list(year_rows(prose))
        check_limit(len(in_prose) + len(rows), MOST_FIGURES, "amounts")
        self._labels = {row.amount: row.label for row in rows if row.amount}
        in_rows = {place for row in rows for place in range(*row.cells)}
        outside = (amount for amount in in_prose if amount.span.end - 1 not in in_rows)
        self.amounts = sorted((*outside, *self._labels), key=lambda amount: amount.span)
        self.found: list[Statement] = []
        self.replaced: set[Money] = set()  # the old amounts that stand beside new ones
        for index in range(len(self.amounts)):
            self._read(index)

    def _read(self, index: int) -> None:
        amount = self.amounts[index]
        if not amount.readings:
            return
        if label := self._labels.get(amount):
            self._state_row(label, amount)
            return
        lead = self.prose.before(amount.span.start)
        if self._is_old(index, lead):
            self.replaced.add(amount.readings[0].value)
            return
        if ends_with("difference", lead) and not ends_with("vague", lead):
            return
        before, (after, is_linked) = self._named_before(amount), self._named_after(index)
        is_free = before and before not in self._taken and self._reaches(before, amount)
        if after and (not is_free or (is_linked and before and before.kind in (PLAIN, TOTAL))):
            self._state(after, index)
        elif before and is_free:
            self._state(before, index)
        else:
            self._unnamed(before, index, lead)

    def _state_row(self, label: Span, amount: Amount) -> None:
        named = self.mentions[bisect_left(self._starts, label.start) : bisect_left(self._starts, label.end)]
        words = self.prose.words(label)
        if len(named) == 1 and named[0].kind in CASH:
            self._taken.add(named[0])
            kind = NET if says("net", words) else named[0].kind
            self.found.append(Statement(kind, named[0].span, amount.span, amount.readings, is_past(words)))

    def _is_old(self, index: int, lead: str) -> bool:
        """Such as "from X to Y", "instead of X" and "(2023: X)"."""
        if ends_with("old", lead) or re.search(rf"\({_YEAR}(?: \w+)? ?:? ?$", lead):
            return True
        if index + 1 == len(self.amounts):
            return False
        between = self.prose.flat[self.amounts[index].span.end : self.amounts[index + 1].span.start]
        return len(between) < 60 and bool(
            pattern(rf"{_PER_SHARE}(?: \w+ <<last_year>>)? (?:<<onto>>|->|→) (?:nunmehr |now )?").fullmatch(between)
            and not (says("vague", lead[-20:]) or re.search(r"range|Spanne|fourchette", lead))
        )

    def _named_before(self, amount: Amount) -> Mention | None:
        sentence = self.prose.sentence(amount.span.start)
        index = bisect_left(self._starts, amount.span.start)
        for mention in reversed(self.mentions[max(0, index - 4) : index]):
            gap = self.prose.flat[mention.span.end : amount.span.start][:_LONGEST_GAP]
            is_aside = ")" in gap.split("(")[0]  # it stands in brackets that have closed
            if mention.span.end > sentence.start and (not is_aside or len(gap) < 12):
                return mention
        return None

    def _reaches(self, mention: Mention, amount: Amount) -> bool:
        if mention.kind in SHARES or amount.span.start - mention.span.end > _LONGEST_GAP:
            return False
        gap = re.sub(r"\([^()]*\)", "", self.prose.flat[mention.span.end : amount.span.start]).strip(" :=(,-")
        if not gap or re.fullmatch(_YEAR, gap) or pattern("<<per_share>>").fullmatch(gap):
            return True
        is_per_share = starts_with("per_share", self.prose.after(amount.span.end)) or says("per_share", gap)
        is_linked = ends_with("link", gap) or ends_with("vague", gap)
        is_near = len(gap.split()) <= 9 or mention.kind not in CASH
        return bool(is_linked and (is_per_share or is_near)) or bool(is_per_share and len(gap.split()) <= 6)

    def _named_after(self, index: int) -> tuple[Mention | None, bool]:
        """Such as "X per share as a special dividend" and "of which X is special"."""
        amount = self.amounts[index]
        link = pattern(rf"{_PER_SHARE} \(?(?P<link><<as_kind>>(?: |(?<=')))?(?:<<article>> )?").match(
            self.prose.flat, amount.span.end
        )
        if not link or link.end() >= self.prose.sentence(amount.span.start).end:
            return None, False
        place = bisect_left(self._starts, link.end())
        mention = self.mentions[place] if self._starts[place : place + 1] == [link.end()] else None
        quality = pattern(r"(?:<<special>>|<<ordinary>>)(?= ?(?:[,.;)+]|$|(?:<<or>>|in nature)\b))").match(
            self.prose.flat, link.end()
        )
        if not mention and quality and says("dividend", self.prose.before(amount.span.start)):
            mention = Mention(dividend_kind(quality[0]), Span(*quality.span()))
        if not mention or mention.kind in SHARES:
            return None, False
        following = self.amounts[index + 1].span.start if index + 1 < len(self.amounts) else None
        gap = self.prose.flat[mention.span.end : following][:40]
        has_its_own = following and pattern(r"[ :]*(?:(?:in Höhe )?<<link>> )?").fullmatch(gap)
        return (None, False) if has_its_own else (mention, bool(link["link"]))

    def _unnamed(self, before: Mention | None, index: int, lead: str) -> None:
        """An amount that nothing names may still be a price, a correction or a rival of the one before it."""
        amount = self.amounts[index]
        last = next((one for one in reversed(self.found[-5:]) if one.kind in CASH), None)
        is_price = ends_with("at_price", lead) and (before is None or before.kind in (RIGHTS, OTHER_FIGURE))
        if is_price and (says("new", self.prose.words(self.prose.sentence(amount.span.start))) or before):
            self._state(Mention(PRICE, amount.span), index)
        elif last and ends_with("corrected", re.sub(r"(?<=\w) of $", " ", lead)):
            self.found[self.found.index(last, max(0, len(self.found) - 5))] = replace(last, is_replaced=True)
            self.replaced.add(last.money)
            self.found.append(Statement(last.kind, last.named, amount.span, amount.readings))
        elif last and before and before.span == last.named and last.money.currency == amount.readings[0].value.currency:
            gap = self.prose.flat[last.span.end : amount.span.start]
            if pattern(r"(?<!\w)(?:<<or>>|<<onto>>|plus)(?: <<link>>)? $|^ ?[-/]? ?$").search(gap) and not says(
                "in_all", gap
            ):
                self._state(before, index)

    def _state(self, mention: Mention, index: int) -> None:
        prose, amount = self.prose, self.amounts[index]
        self._taken.add(mention)
        sentence = prose.words(prose.sentence(amount.span.start))
        if mention.kind in CASH and (is_denied(prose, mention) or says("procedure", sentence)):
            return
        lead, trail = self._clause(mention, index)
        if says("denied", trail):
            return
        kind = mention.kind
        gap = prose.flat[mention.span.end : amount.span.start]
        if kind in CASH and (says("net", gap) or pattern(rf"{_PER_SHARE} \(?<<net>>\b").match(trail)):
            kind = NET
        elif kind == PLAIN and (says("in_all", lead) or pattern(rf"{_PER_SHARE} <<in_all>>\b").match(trail)):
            kind = TOTAL
        was = is_past(f"{lead}{prose.words(amount.span)}{trail}") or is_past(lead) or self._looks_back(mention)
        is_earlier = bool(says("earlier", lead) or says("earlier", trail)) and not ends_with("onto", lead)
        statement = Statement(kind, mention.span, amount.span, amount.readings, was and kind in CASH, is_earlier)
        if ends_with("vague", lead) or says("aim", lead) or (kind in CASH and says("supposing", lead)):
            statement = statement.doubted("The text gives this as a limit, an aim or an estimate.")
        elif kind in DIVIDENDS and says("respectively", sentence):
            statement = statement.doubted("The sentence lists several amounts.")
        elif kind in CASH and says("in_instalments", sentence):
            statement = statement.doubted("This is paid in instalments, and less may go ex on one day.")
        self.found.append(statement)

    def _looks_back(self, mention: Mention) -> bool:
        """It stands in last year's brackets, in a comparison, or in a list that began with a past amount."""
        lead = self.prose.before(mention.span.start)
        bracket = re.search(r"\(([^()]*)$", lead)
        if bracket and (re.match(_YEAR, bracket[1]) or says("last_year", bracket[1])):
            return True
        if pattern(r"(?<!\w)(?:compared (?:with|to)|versus|against|contre|gegenüber) (?:\w+ )?$").search(lead):
            return True
        last = self.found[-1] if self.found else None
        if last is None or not last.is_past:
            return False
        listing = pattern(rf"{_PER_SHARE},? (?:<<or>>|plus|as well as) (?:<<article>> )?")
        return bool(listing.fullmatch(self.prose.flat, last.span.end, mention.span.start))

    def _clause(self, mention: Mention, index: int) -> tuple[str, str]:
        """The words before and after an amount that speak of it, and of no other."""
        prose, span = self.prose, self.amounts[index].span
        sentence = prose.sentence(span.start)
        first = min(mention.span.start, span.start)
        earlier = [one.span.end for one in self.amounts[max(0, index - 4) : index] if one.span.end <= first]
        opening = prose.flat[max([sentence.start, first - 200, *earlier]) : first]
        opening = re.split(r"[;(]", re.sub(r"\([^()]*\)", "", opening))[-1]
        if earlier and earlier[-1] > sentence.start:  # up to the comma, the words speak of the earlier amount
            opening = opening.partition(",")[2] or opening
        lead = opening + re.sub(r"\([^()]*\)", "", prose.flat[first : span.start])
        end = min([sentence.end, span.end + 120, *(one.span.start for one in self.amounts[index + 1 : index + 2])])
        trail = pattern(r"[,;()]|(?<!\w)(?:<<or>>|<<old>>|<<besides>>)(?!\w)(?<!year)(?<!Vorjahr)(?! be )").split(
            prose.flat[span.end : end]
        )[0]
        return lead, trail
