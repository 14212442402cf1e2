"""A text without its layout, so that the rules see the same words however it was converted."""

import re
from bisect import bisect_right
from collections.abc import Iterator
from typing import NamedTuple

from ..reading import Origin
from .words import MONTHS, ends_with, language_of, pattern, starts_with

# What Markdown, LaTeX and quoting put around words.
_MARKUP = re.compile(
    r"\\(?:text\w{0,4}|math\w{2}|d?frac|left|right|quad)|\\[,;! ]|\$\$|<br ?/?>|</?(?:b|strong|i|em|u)>"
    r"|~~[^~\n]{1,80}~~"
    r"|\]\([^()\s]{0,300}\)|[-=:]{3,}|^[ \t>]{0,12}>|[*_|#`{}\\\[\]⁰¹²³⁴⁵⁶⁷⁸⁹]",
    re.MULTILINE,
)
_UNSEEN = "\u00ad\u200b\u200c\u200d\u2060\ufeff"
_PLAIN = str.maketrans(
    dict.fromkeys("‐‑‒–—−", "-")
    | dict.fromkeys("‘’´", "'")
    | dict.fromkeys("“”„«»", '"')
    # These would match plain letters in a search that ignores case, and then be unknown in a table of words.
    | {"ſ": "s", "ı": "i", "İ": "I", "\u212a": "K"}
)
_LIGATURES = {"ﬀ": "ff", "ﬁ": "fi", "ﬂ": "fl", "ﬃ": "ffi"}
_BULLET = re.compile(r"[-•▪■●·Ü] ")
_LABEL = re.compile(r"[A-ZÄÖÜ][\w -]{1,30}:")
_CODE = re.compile(r"[A-Z]{2}[A-Zp]\b")
_LONGEST_SENTENCE = 700  # on either side of a word


class Span(NamedTuple):
    start: int
    end: int


class Prose:
    """`flat` has one space between words. A `Span` is a stretch of it, and `origin` finds that in the document."""

    def __init__(self, text: str, offset: int = 0, *, page_heads: bool = False) -> None:
        self._text, self._offset = text, offset
        self._places: list[int] = []
        self.line_starts: list[int] = []
        self._paragraph_starts: set[int] = set()
        self.flat = self._flatten(page_heads)
        self.language = language_of(self.flat[:20_000])
        self._sentence_starts = sorted({0, *self._after_full_stops(), *filter(self._opens_sentence, self.line_starts)})

    def origin(self, span: Span) -> Origin:
        start, end = self._places[span.start], self._places[span.end - 1] + 1
        return Origin(self._text[start:end], start + self._offset, end + self._offset)

    def words(self, span: Span) -> str:
        return self.flat[span.start : span.end]

    def sentence(self, at: int) -> Span:
        return self._around(self._sentence_starts, at)

    def line(self, at: int) -> Span:
        return self._around(self.line_starts, at)

    def before(self, at: int, most: int = 200) -> str:
        """The words of the same sentence that lead up to a place."""
        return self.flat[max(self.sentence(at).start, at - most) : at]

    def after(self, at: int, most: int = 200) -> str:
        return self.flat[at : min(self.sentence(at - 1).end, at + most)]

    def _around(self, starts: list[int], at: int) -> Span:
        index = bisect_right(starts, at)
        start = starts[index - 1] if index else 0
        end = starts[index] - 1 if index < len(starts) else len(self.flat)
        return Span(max(start, at - _LONGEST_SENTENCE), min(end, at + _LONGEST_SENTENCE))

    def _flatten(self, page_heads: bool) -> str:
        letters: list[str] = []
        after_blank = True
        for line in self._lines(page_heads):
            if not line:
                after_blank = True
                continue
            if len(letters) > 1 and letters[-1] == "-" and letters[-2].isalpha() and line[0][1][0].isalpha():
                if line[0][1][0].islower():  # a word was broken, where "Cum-" and "Tag" keep their hyphen
                    del letters[-1], self._places[-1]
            else:
                self.line_starts.append(len(letters) + bool(letters))
                if after_blank:
                    self._paragraph_starts.add(self.line_starts[-1])
                self._space(letters, line[0][0])
            for number, (start, word) in enumerate(line):
                if number:
                    self._space(letters, start)
                for place, letter in enumerate(word, start):
                    plain = "" if letter in _UNSEEN else _LIGATURES.get(letter, letter)
                    letters += plain
                    self._places += [place] * len(plain)
            after_blank = False
        return "".join(letters)

    def _space(self, letters: list[str], place: int) -> None:
        if letters:
            letters.append(" ")
            self._places.append(place)

    def _lines(self, page_heads: bool) -> Iterator[list[tuple[int, str]]]:
        """Each line's words with their places. A page's head would otherwise stand in the middle of a sentence."""
        bare = _MARKUP.sub(lambda found: " " * len(found[0]), self._text).translate(_PLAIN)
        start, titles = 0, list[str]()
        for line in bare.splitlines(keepends=True):
            words = [(start + word.start(), word[0]) for word in re.finditer(r"\S+", line) if word[0].strip(_UNSEEN)]
            start += len(line)
            said = " ".join(word for _, word in words)
            is_head = len(said) < 160 and (said in titles or pattern("<<page_head>>").fullmatch(said))
            if page_heads or not is_head:
                yield words
            if start < 600 and re.fullmatch(r"\w[^:]{1,60} [^:]{1,20}: \D{4,80}|No\. ?\S{6,20}|\w+ Market", said):
                titles.append(said)

    def _after_full_stops(self) -> Iterator[int]:
        for stop in re.finditer(r"[.!?][\")]? (?=[\"(]?[A-ZÀ-Ý]|[-•] )", self.flat):
            last = re.split(r"[^\w]", self.flat[max(0, stop.start() - 12) : stop.start()])[-1]
            following = self.flat[stop.end() : stop.end() + 20]
            is_day = last.isdigit() and len(last) < 3 and re.split(r"\W", following)[0].lower() in MONTHS
            is_short = (len(last) == 1 and last.isalpha()) or pattern("<<abbreviation>>").fullmatch(last)
            if not is_day and (not is_short or starts_with("opener", following)):
                yield stop.end()

    def _opens_sentence(self, at: int) -> bool:
        """Headings, labels and list items have no full stop, and a conversion may break a sentence anywhere."""
        last, first = self.flat[max(0, at - 30) : at].rstrip(), self.flat[at : at + 40]
        if last.endswith((",", ":", "(")) or ends_with("unfinished", last):
            return False
        if _BULLET.match(first) or (_LABEL.match(first) and ":" in self.words(self.line(at))):
            return True
        if not first[:1].isupper() or _CODE.match(first) or re.split(r"\W", first)[0].lower() in MONTHS:
            return False
        return bool(starts_with("opener", first)) or (at in self._paragraph_starts and not _is_noun(first))


def _is_noun(words: str) -> bool:
    """German nouns have capitals in the middle of a sentence too."""
    return bool(pattern(r"(?:<<share>>|Höhe|Euro|Cent|Verhältnis)\b").match(words))
