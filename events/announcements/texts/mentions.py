"""Where a text names a kind of event, or another thing that has an amount."""

import re
from typing import NamedTuple

from .prose import Prose, Span
from .words import ends_with, pattern, says, starts_with

SPECIAL, CAPITAL, ORDINARY = "special_dividend", "capital_return", "ordinary_dividend"
# What a dividend is called before the rules have decided what it is.
PLAIN, FINAL, INTERIM, TOTAL, NET, UNCLEAR, MIXED = "plain", "final", "interim", "total", "net", "unclear", "mixed"
DIVIDENDS = (SPECIAL, ORDINARY, PLAIN, FINAL, INTERIM, TOTAL, NET, UNCLEAR, MIXED)
CASH = (*DIVIDENDS, CAPITAL)
SPLIT, CONSOLIDATION, BONUS, RIGHTS = "split", "consolidation", "bonus_issue", "rights_issue"
SHARES = (SPLIT, CONSOLIDATION, BONUS, RIGHTS)
PRICE, DISADVANTAGE, OTHER_FIGURE, UNREAD = "subscription_price", "dividend_disadvantage", "other_figure", "unread"

_QUALITY = "(?:<<special>>|<<ordinary>>|<<final>>|<<interim>>|<<total>>|<<net>>|<<unclear>>|<<neutral>>)"
_FRENCH_QUALITY = rf"(?-i:(?=[a-zé])|(?=[A-Z]{{3}})){_QUALITY}"
_DIVIDEND = (
    rf"(?:(?:<<special>>|<<ordinary>>) (?:<<or>>|&) (?:<<article>> )?)?(?:{_QUALITY}\)?,?[ -]\(?){{0,4}}"
    rf"(?:(?:dividendes?|distribution)(?: (?:et )?{_FRENCH_QUALITY}(?!\w| ?(?:<<dividend>>|von"
    rf"|in)\b)){{1,3}}|<<dividend>>)"
    r"|(?:<<special>>|<<ordinary>>) (?:cash )?<<portion>>|<<portion>> (?:exceptionnelle|ordinaire)"
    r"|acomptes?|<<balance>>"
)
# If two of these match at the same word, the earlier in this list wins.
_NAMED = ("no_mention", DISADVANTAGE, PRICE, CAPITAL, CONSOLIDATION, SPLIT, BONUS, RIGHTS, UNREAD)
_MENTION = (
    r"(?<!\w)(?:"
    + "|".join(f"(?P<{name}><<{name}>>)" for name in _NAMED)
    + rf"|(?P<dividend>{_DIVIDEND})|(?P<other_figure><<other_figure>>))(?!\w)"
)


class Mention(NamedTuple):
    kind: str
    span: Span


def mentions_in(prose: Prose) -> list[Mention]:
    return [
        Mention(dividend_kind(match[0]) if match.lastgroup == "dividend" else str(match.lastgroup), Span(*match.span()))
        for match in pattern(_MENTION).finditer(prose.flat)
        if match.lastgroup != "no_mention"
    ]


def dividend_kind(words: str) -> str:
    if says("net", words):
        return NET
    if says("special", words):
        return MIXED if says("ordinary", re.sub(r"(?i)extra[- ]ordinary", "", words)) else SPECIAL
    if says("final", words) or says("balance", words):
        return FINAL
    return next((kind for kind in (INTERIM, TOTAL) if says(kind, words)), None) or (
        ORDINARY if says("ordinary", words) else UNCLEAR if says("unclear", words) else PLAIN
    )


def is_denied(prose: Prose, mention: Mention) -> bool:
    """Such as "no special dividend" and "not to propose a dividend"."""
    lead = re.split(r"[,;:()]|\b(?:but|sondern|mais)\b", prose.before(mention.span.start, 45))[-1]
    denial = pattern(r"(?<!\w)<<denial>> (?!only|nur|seulement)(?:[^\W\d]+[ ']){0,4}$").search(lead)
    return bool(denial or starts_with("denied", prose.after(mention.span.end)))


def is_past(words: str) -> bool:
    """ "Last year's dividend" is past, and "a dividend as in the last year" is not."""
    for match in pattern(r"(?<!\w)<<last_year>>(?!\w)").finditer(words):
        names_it = pattern(r"'s|(?: \w+)? <<dividend>>").match(words, match.end())
        if names_it or not ends_with("comparing", words[: match.start()]):
            return True
    return bool(says("paid", words))


def is_announced(prose: Prose, mention: Mention) -> bool:
    """Whether the sentence announces it, which matters for a kind that is named without figures."""
    sentence = prose.words(prose.sentence(mention.span.start))
    is_labelled = ends_with("action", prose.flat[max(0, mention.span.start - 30) : mention.span.start])
    looks_back = is_past(sentence) or re.search(r"\(\d{4}[^()]*$", prose.before(mention.span.start))
    is_live = not (is_denied(prose, mention) or looks_back or says("supposing", sentence))
    return bool(is_labelled or says("announcing", sentence)) and is_live
