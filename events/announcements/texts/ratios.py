"""Where a text says how many shares stand for how many."""

import re
from collections.abc import Iterator
from decimal import Decimal
from itertools import pairwise
from typing import NamedTuple

from .days import DATE
from .money import Amount, figures_of
from .prose import Prose, Span
from .words import NUMBERS, ends_with, pattern, says

_WORDS = "|".join(sorted(NUMBERS, key=len, reverse=True))
_FIGURE = rf"(?:[0-9]{{1,3}}(?:[ ,.'][0-9]{{3}}){{1,3}}(?![0-9])|[0-9]{{1,6}}(?:[.,][0-9]{{1,8}})?|{_WORDS})"
_QUALITY = r"(?:<<new>>|<<additional>>|<<held>>)(?!\w)"
_NOUN = r"(?:<<share>>|<<right>>(?!\w))(?![ -](?:split|issue\b|offer(?:ing)?\b|consolidation|capital|price|dividend))"
_OTHER_WORD = rf"(?!(?:{_WORDS}|<<for>>|<<into>>|<<each>>|<<or>>|of|von|de)(?!\w))[^\W\d][\w.'&-]{{0,24}},?"
# A number of shares or rights, such as "two (2) new ordinary shares", "10 gehaltene" or "each share".
_COUNT = (
    rf"(?<![\w.,:/-])(?:(?P<figure>{_FIGURE})(?: \(\w{{1,12}}\))?|(?P<each><<each>>|per|pro|par|an?"
    r"(?= <<new>> | <<additional>> )))"
    rf"(?P<what>(?: {_OTHER_WORD}){{0,5}}? {_NOUN}(?: {_QUALITY}){{0,2}}|(?: \(?{_QUALITY}\)?){{1,2}})"
)
_BARE = (
    rf"(?<![\w.,:/])({_FIGURE})(?: ?: ?|[ -](?P<word><<ratio_sign>>)[ -](?:every )?)({_FIGURE})(?![\w:/]|[.,]\d| ?%)"
)
_LONGEST_GAP = 130


class Ratio(NamedTuple):
    """`first` new shares for `second` old ones, if `is_ordered`."""

    first: Decimal
    second: Decimal
    span: Span
    is_ordered: bool = True
    is_worded: bool = True  # and not merely two figures
    is_additional: bool = False  # the old shares are kept
    counts_rights: bool = False


class _Count(NamedTuple):
    figure: Decimal | None
    span: Span
    words: str
    is_each: bool


def ratios_in(prose: Prose, amounts: list[Amount]) -> list[Ratio]:
    flat = _blanked(prose.flat, amounts)
    counts = [_count(prose, match) for match in pattern(_COUNT).finditer(flat)]
    worded: list[Ratio] = []
    for one, other in pairwise(counts):
        if (not worded or worded[-1].span.end <= one.span.start) and (ratio := _worded(prose, flat, one, other)):
            worded.append(ratio)
    return worded + list(_bare(prose, flat))


def rights_per_share_is_one(prose: Prose, amounts: list[Amount]) -> bool:
    """Whether a number of rights is also a number of shares, as it is unless the text says otherwise."""
    counts = [_count(prose, match) for match in pattern(_COUNT).finditer(_blanked(prose.flat, amounts))]
    for one, other in pairwise(counts):
        is_near = other.span.start < min(prose.sentence(one.span.start).end, one.span.end + 60)
        are_both = bool(says("right", one.words)) != bool(says("right", other.words))
        if is_near and are_both and not says("new", f"{one.words} {other.words}") and one.figure != other.figure:
            return False
    return True


def _blanked(flat: str, amounts: list[Amount]) -> str:
    """The figures of amounts and dates count no shares."""
    letters = list(flat)
    spans = [amount.span for amount in amounts] + [match.span() for match in pattern(DATE).finditer(flat)]
    for start, end in spans:
        letters[start:end] = "¤" * (end - start)
    return re.sub(r"(?i)¤ (?:per|je|pro|par|an?|each)\b", lambda found: "¤" * len(found[0]), "".join(letters))


def _figure(written: str, language: str) -> Decimal | None:
    if written.lower() in NUMBERS:
        return Decimal(NUMBERS[written.lower()])
    figures = figures_of(written, language) if written[0].isdigit() else []
    # Shares are counted in whole numbers, and a company's whole capital is no ratio.
    return figures[-1] if figures and 0 < figures[-1] <= 100_000 else None


def _count(prose: Prose, match: re.Match[str]) -> _Count:
    figure = _figure(match["figure"], prose.language) if match["figure"] else Decimal(1)
    if (
        pattern(rf"(?<!\w)(?:{_WORDS}|hundred|thousand|point|half|\w+ty)(?: and| et| und)?[ -]$").search(
            prose.before(match.start(), 20)
        )
        and match["figure"]
    ):
        figure = None  # the end of a longer number
    if says("many", match["what"]) or re.search(r"(?i)\b(?:hundred|half|third|tenth|cents?)\b", match["what"]):
        figure = None
    return _Count(figure, Span(*match.span()), match["what"], bool(match["each"]))


def _worded(prose: Prose, flat: str, one: _Count, other: _Count) -> Ratio | None:
    gap = flat[one.span.end : other.span.start]
    if not one.figure or not other.figure or len(gap) > _LONGEST_GAP or (one.is_each and other.is_each):
        return None
    if other.span.start > prose.sentence(one.span.start).end:
        return None
    is_new = [bool(says("new", count.words) or says("additional", count.words)) for count in (one, other)]
    is_old = [
        bool(says("held", count.words) or says("right", count.words)) and not new
        for count, new in zip((one, other), is_new, strict=True)
    ]
    opens_for = ends_with("for", prose.before(one.span.start)) or (one.is_each and not is_new[0])
    joins_for = ends_with("for", gap) or ends_with("for", gap + prose.words(other.span).split()[0])
    if is_new[0] != is_new[1]:
        new_first = is_new[0]
    elif is_old[0] != is_old[1]:
        new_first = is_old[1]
    elif is_new[0] or is_old[0]:
        return None
    else:
        new_first = bool(joins_for) and not opens_for and not re.search(r"(?i)exchanged|échangée|getauscht", gap)
    if not (joins_for if new_first else opens_for or says("into", gap)):
        return None
    new, old = (one, other) if new_first else (other, one)
    if says("right", new.words) or (new.is_each and not prose.words(new.span).lower().startswith("a")):
        return None
    figures = (one.figure, other.figure) if new_first else (other.figure, one.figure)
    near = prose.before(new.span.start, 15) + new.words + prose.after(new.span.end, 12)
    span = Span(one.span.start, other.span.end)
    return Ratio(*figures, span, True, True, bool(says("additional", near)), bool(says("right", old.words)))


def _bare(prose: Prose, flat: str) -> Iterator[Ratio]:
    for match in pattern(_BARE).finditer(flat):
        first, second = _figure(match[1], prose.language), _figure(match[3], prose.language)
        is_time = re.fullmatch(r"\d\d?:\d\d", match[0]) and (
            pattern(r" ?(?:[ap]\.?m|Uhr|CES?T|MES?Z|h|GMT|BST|ET)\b").match(flat, match.end())
            or pattern(r"\b(?:at|um|à|until|bis|by) $").search(prose.before(match.start(), 8))
        )
        is_year = any(re.fullmatch(r"(?:19|20)\d\d|0\d+", figure) for figure in (match[1], match[3]))
        if first and second and not is_time and not is_year:
            is_ordered = (match["word"] or "").lower() in ("for", "pour", "für")
            yield Ratio(first, second, Span(*match.span()), is_ordered, is_worded=False)
    for match in pattern(rf"(?<!\w)<<divided_by>> ({_FIGURE})(?!\w|[.,]\d)").finditer(flat):
        if factor := _figure(match[1], prose.language):
            yield Ratio(factor, Decimal(1), Span(*match.span()), is_ordered=False, is_worded=False)
