"""Which words say what? One file a language, each with the same names. A text may mix languages."""

import re
from functools import cache

from . import english, french, german

LANGUAGES = {"en": english.WORDS, "de": german.WORDS, "fr": french.WORDS}

_NAME = re.compile(r"<<(\w+)>>")


def _any_of(name: str) -> str:
    """In the word files a line is an alternative, as is what `|` parts."""
    written = [words[name] for words in LANGUAGES.values() if name in words]
    lines = [line.strip() for words in written for line in words.splitlines() if line.strip()]
    return "(?:" + _expand("|".join(lines)) + ")"


def _expand(rule: str) -> str:
    return _NAME.sub(lambda found: _any_of(found[1]), rule)


@cache
def pattern(rule: str) -> re.Pattern[str]:
    """A regular expression in which `<<name>>` stands for the words of that name in any language.

    So that no text can make a search slow, every repetition that could start anew at each character has a bound.
    """
    return re.compile(_expand(rule), re.IGNORECASE)


def says(name: str, text: str) -> re.Match[str] | None:
    return pattern(rf"(?<!\w)<<{name}>>(?!\w)").search(text)


def ends_with(name: str, text: str) -> re.Match[str] | None:
    return pattern(rf"(?<!\w)<<{name}>>[ :]{{0,3}}$").search(text, max(0, len(text) - 80))


def starts_with(name: str, text: str) -> re.Match[str] | None:
    return pattern(rf"[ ,(]{{0,3}}<<{name}>>(?!\w)").match(text)


def language_of(text: str) -> str:
    counts = {code: len(re.findall(rf"\b(?:{words['common']})\b", text, re.I)) for code, words in LANGUAGES.items()}
    return max(counts, key=lambda code: counts[code])


MONTHS = {
    name: number
    for language in (english, german, french)
    for number, names in enumerate(language.MONTHS.split(), 1)
    for name in names.split("/")
}
NUMBERS = {name: number for language in (english, german, french) for name, number in language.NUMBERS.items()}
