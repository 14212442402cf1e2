"""From XML to a tree of local names that knows where each element stands in the text."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from xml.parsers.expat import ErrorString

from defusedxml.ElementTree import DefusedXMLParser, ParseError

from ..reading import Origin, UnreadableAnnouncement
from .limits import MAX_FIELDS, MAX_NESTING

_DECLARATION = re.compile(r"<\?xml\s[^<>]{0,200}\?>")
# Around the whole file, which may hold several documents, or a header beside its document.
_OPEN, _CLOSE = "<file-of-messages>", "</file-of-messages>"
_LONGEST_NAME = 100


@dataclass(eq=False, repr=False, slots=True)
class Element:
    name: str
    source: str
    parent: "Element | None"
    start: int
    end: int = 0
    currency: str = ""
    text: str = ""
    children: list["Element"] = field(default_factory=list)

    def find(self, *paths: str) -> list["Element"]:
        found = []
        for path in paths:
            level = [self]
            for name in path.split("/"):
                level = [child for element in level for child in element.children if child.name == name]
            found += level
        return found

    def texts(self, *paths: str) -> set[str]:
        return {element.text for element in self.find(*paths)}

    def walk(self) -> Iterator["Element"]:
        waiting = [self]
        while waiting:
            element = waiting.pop()
            yield element
            waiting += reversed(element.children)

    @property
    def origin(self) -> Origin:
        names = []
        element = self
        while element.parent and element.name not in ("CorpActnNtfctn", "CorpActnCxlAdvc"):
            names.append(element.name)
            if element.name == "AppHdr":
                break
            element = element.parent
        return Origin(self.source[self.start : self.end], self.start, self.end, "/".join(reversed(names)))


def parse(text: str, start: int, end: int) -> Element:
    """The XML in `text[start:end]`, under one root of its own."""
    if re.search(r"<!(DOCTYPE|ENTITY)", text[start:end]):
        raise UnreadableAnnouncement("XML with a DTD or entities is not read. A message needs neither.")
    blanked = _DECLARATION.sub(lambda found: re.sub(".", " ", found[0]), text[start:end])
    builder = _Builder(text, (_OPEN + blanked + _CLOSE).encode(), start - len(_OPEN))
    try:
        builder.parser.feed(builder.content)
        builder.parser.close()
    except ParseError as error:
        line = text.count("\n", 0, start) + error.position[0]
        raise UnreadableAnnouncement(
            f"The XML is damaged or cut off in line {line}: {ErrorString(error.code)}."
        ) from None
    return builder.root


class _Builder:
    """The parser's target. The parser counts bytes, and an origin counts characters."""

    def __init__(self, source: str, content: bytes, offset: int) -> None:
        self.source, self.content = source, content
        self.parser = DefusedXMLParser(target=self, encoding="utf-8", forbid_dtd=True)
        self.byte, self.character = 0, offset
        self.count = -1
        self.open: list[tuple[Element, list[str]]] = []

    def _place(self) -> int:
        byte = self.parser.parser.CurrentByteIndex
        self.character += len(self.content[self.byte : byte].decode())
        self.byte = byte
        return self.character

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        self.count += 1
        if self.count > MAX_FIELDS:
            raise UnreadableAnnouncement(f"A file may hold up to {MAX_FIELDS:,} XML elements. Split it.")
        if len(self.open) > MAX_NESTING:
            raise UnreadableAnnouncement(f"The XML is nested more than {MAX_NESTING} elements deep.")
        parent = self.open[-1][0] if self.open else None
        name = tag.rpartition("}")[2][:_LONGEST_NAME]
        element = Element(name, self.source, parent, self._place(), currency=attributes.get("Ccy", ""))
        if parent:
            parent.children.append(element)
        else:
            self.root = element
        self.open.append((element, []))

    def data(self, text: str) -> None:
        self.open[-1][1].append(text)

    def end(self, tag: str) -> None:
        element, pieces = self.open.pop()
        element.text = "".join(pieces).strip()
        place = self._place()
        closes_itself = not pieces and not element.children and self.source[place - 2 : place] == "/>"
        element.end = place if closes_itself else self.source.find(">", place) + 1
