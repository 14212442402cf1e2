"""What a text says of itself: its number, its company, and whether it is new, changes an event or calls it off."""

import re

from ..reading import Function
from .findings import Found
from .mentions import CASH, SHARES, Mention
from .prose import Prose, Span
from .words import pattern, says

_HEAD = 500  # characters
_NUMBER = r"(?-i:[A-Z]{0,6}[-/_ ]??[0-9][A-Z0-9]{0,14}(?:[-/_][A-Z0-9]{1,10}){0,4})"
_REFERENCE = (
    rf"(?<!\w)(?:<<reference>> ?:? ?(?P<any>{_NUMBER})|(?P<euronext>(?-i:CA[0-9]{{6}}[A-Z]{{2}}[0-9]{{0,3}})))(?![\w/])"
)
_WORD = r"(?-i:[A-ZÀ-Ý0-9][\w&'.-]{0,30})"
_NAME = rf"{_WORD}(?:,? (?:{_WORD}|&|plc|de|van|of)){{0,6}}"
_LEGAL_FORM = (
    r"(?-i:AG|SE|KGaA|S\.?A\.?|N\.?V\.?|plc|PLC|S\.?p\.?A\.?|Inc\.?|Ltd\.?|Limited|Corp\.?|Corporation|ASA"
    r"|AB|Oyj|A/S|SCA)"
)


def references_of(whole: Prose) -> tuple[Found[str] | None, list[str]]:
    """The text's own number, which stands in its head, and the others that it names."""
    own, others = None, list[str]()
    for match in pattern(_REFERENCE).finditer(whole.flat):
        span = Span(*match.span("any" if match["any"] else "euronext"))
        number = whole.origin(span).words
        line = whole.line(match.start())
        lead = whole.flat[line.start : match.start()]
        if not re.fullmatch(r"(?=.*[A-Z/_-])\S{4,40}", number) or re.fullmatch(r"\d+[/-]\d+[/-]\d+", number):
            continue
        is_cited = pattern(
            r"(?<!\w)(?:<<unfinished>>|reference|follows|bezug|see|replaces|regulation|\(EU\)|directive)\b"
        ).search(lead + " " + whole.before(match.start(), 25))
        if own is None and not is_cited and (span.start < _HEAD or not lead) and len(lead) < 50:
            own = Found(number, span)
        elif match["euronext"] or pattern("notice|circular|rundschreiben|mitteilung|avis").search(lead + match[0]):
            others.append(number)
    return own, [number for number in dict.fromkeys(others) if not own or number != own.value][:20]


def company_of(prose: Prose) -> Found[str] | None:
    for match in pattern(r"\b<<company>>(?: ?:)? ").finditer(prose.flat, 0, 3000):
        line = prose.line(match.end())
        is_label = prose.line(match.start()).start == match.start() and (":" in match[0] or line.start == match.end())
        span = Span(match.end(), line.end)
        if is_label and match[0][0].isupper() and pattern(_NAME).fullmatch(prose.words(span)):
            return Found(prose.words(span), span)
    for match in pattern(
        rf"(?<![\w.-])(?:<<the_company>> )?(?P<name>{_NAME},? {_LEGAL_FORM})(?: \([^()]{{1,60}}\))? <<has_announced>>\b"
    ).finditer(prose.flat, 0, 3000):
        start = max(match.start("name"), prose.line(match.end("name") - 1).start)
        span = Span(start, match.end("name"))
        is_whole = start == match.start("name") or prose.sentence(start).start == start
        if is_whole and " " in prose.words(span) and not re.search(r"\d{4}|\w{3}\. ", prose.words(span)):
            return Found(prose.words(span), span)
    return None


def function_of(prose: Prose, mentions: list[Mention]) -> Found[Function] | None:
    """None for a text that neither calls an event off nor says that it changes an earlier text."""
    if cancelled := _cancellation(prose, mentions):
        return Found(Function.CANCEL, cancelled)
    for match in pattern(r"(?<!\w)(?:(?P<no><<not_update>>)|<<update>>|update\b)(?!\w)").finditer(prose.flat, 0, _HEAD):
        line = prose.line(match.start())
        is_heading = line.start == match.start() or not prose.words(line).endswith(".")
        is_bare = match[0].lower() != "update" or len(prose.words(line)) < 40 or says("update", prose.words(line))
        if not match["no"] and is_heading and is_bare:
            return Found(Function.UPDATE, Span(*match.span()))
    if match_ := says("replaces", prose.flat):
        return Found(Function.UPDATE, Span(*match_.span()))
    return None


def _cancellation(prose: Prose, mentions: list[Mention]) -> Span | None:
    """Every notice cancels orders, and companies cancel shares, so the word must stand with the event's name."""
    kinds = [mention.span.start for mention in mentions if mention.kind in (*CASH, *SHARES)][:200]
    for match in pattern(r"(?<!\w)<<cancel>>(?!\w)").finditer(prose.flat):
        sentence, line = prose.sentence(match.start()), prose.line(match.start())
        words = prose.words(sentence)
        if (
            says("not_cancel", re.sub(r"\d May|May \d", "", words))
            or says("last_year", words)
            or says("denial", prose.before(match.start(), 15))
        ):
            continue
        is_title = (
            match.start() < _HEAD
            and len(prose.words(line)) < 30
            and prose.words(line)[0].isupper()
            and match[0][0].isupper()
        )
        names_event = any(sentence.start <= at < sentence.end and abs(at - match.start()) < 120 for at in kinds)
        if is_title or names_event or pattern(r"\b(?:<<action>>|dividendenvorschlag\w*)\b").search(words):
            return Span(*match.span())
    return None
