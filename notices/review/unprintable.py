"""Where a notice has letters that its PDF could not show."""

from collections.abc import Iterator
from typing import Any

from ..models import Notice
from ..rendering.letters import code_of, missing_letters, with_codes

MOST_NAMED, AROUND = 5, 25


def unprintable(notice: Notice) -> list[str]:
    """A message for each place in which such a letter first stands."""
    texts = [(place, " ".join(_strings(value))) for place, value in _places(notice)]
    missing = missing_letters("".join(text for _, text in texts))
    messages = []
    for place, text in texts:
        if missing and (letters := [letter for letter in dict.fromkeys(text) if letter in missing]):
            others = [other for other, words in texts if other != place and not set(letters).isdisjoint(words)]
            also = f" and also in {' and '.join(dict.fromkeys(others))}" if others else ""
            messages.append(
                f"No font has {_named(letters)}, in {place} (“{_excerpt(text, letters)}”){also}. "
                "Change the text, or have a font installed that can show it in the PDF."
            )
            missing -= set(letters)
    return messages


def _places(notice: Notice) -> Iterator[tuple[str, Any]]:
    """All that the PDF prints. Names come first, because the sentences repeat them."""
    content = notice.current.content
    yield "the company's name", content["company"]
    yield "the operator's name", content["operator"]
    yield "the market's name", content["market"]
    for label, value in content["head"]:
        yield f"the line “{label}”", value
    yield "the heading", [content["kind"], content["action"], content["specimen"]]
    yield "the opening sentence", [content["lead_title"], content["lead"]]
    for section in content["sections"]:
        yield f"the section “{section['title']}”", section
    yield "the closing lines", content["closing"]
    yield "the contacts", content["contacts"]
    yield "the disclaimer", content["disclaimer"]


def _strings(value: Any) -> Iterator[str]:
    if isinstance(value, str):
        yield value
    elif isinstance(value, dict):
        yield from _strings([part for name, part in value.items() if name != "type"])
    elif isinstance(value, list):
        for part in value:
            yield from _strings(part)


def _named(letters: list[str]) -> str:
    names = [
        f"“{letter}” ({code_of(letter)})" if letter.isprintable() else code_of(letter)
        for letter in letters[:MOST_NAMED]
    ]
    more = f" and {len(letters) - MOST_NAMED} more" if len(letters) > MOST_NAMED else ""
    return f"the letter{'s' if len(letters) > 1 else ''} {', '.join(names)}{more}"


def _excerpt(text: str, letters: list[str]) -> str:
    """The reader's browser may lack the letter too, so its code marks the spot."""
    at = text.index(letters[0])
    start, end = max(0, at - AROUND), at + AROUND
    words = " ".join(with_codes(text[start:end], set(letters)).split())
    return ("…" if start else "") + words + ("…" if end < len(text) else "")
