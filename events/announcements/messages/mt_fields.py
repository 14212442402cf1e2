"""From the text of a file to MT messages, as sequences of fields."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import islice
from typing import NamedTuple

from ..reading import Origin, UnreadableAnnouncement
from .limits import MAX_FIELDS, MAX_LINES, MAX_MESSAGES, MAX_NESTING

START = re.compile(r"(?:^|(?<=\{4:)|(?<=\$))([ \t]{0,80}+):16R:GENL\b", re.MULTILINE)
TYPE = re.compile(r"\{2:([IO])(\d{3})(\w*)", re.ASCII)
_END = re.compile(r"-\}|^[ \t]*+[-$}][ \t]*+$", re.MULTILINE)
_TAG = re.compile(r"^([ \t]*+):([0-9]{2}[A-Z]?):", re.MULTILINE)
_QUALIFIED = re.compile(r":([A-Z0-9]{4})/([A-Z0-9]{0,8})/(.*)", re.DOTALL)


class Field(NamedTuple):
    tag: str
    qualifier: str
    scheme: str  # names the issuer of a code that is not the standard's
    value: str
    origin: Origin


@dataclass
class Sequence:
    name: str
    fields: list[Field] = field(default_factory=list)
    children: list["Sequence"] = field(default_factory=list)

    def within(self, *names: str) -> list["Sequence"]:
        return [child for child in self.children if child.name in names]

    def find(self, number: str, qualifier: str = "") -> list[Field]:
        """Its own fields, whatever their option letter."""
        return [one for one in self.fields if one.tag.startswith(number) and one.qualifier == qualifier]

    def merged(self, name: str) -> "Sequence":
        found = self.within(name)
        fields = [one for sequence in found for one in sequence.fields]
        return Sequence(name, fields, [child for sequence in found for child in sequence.children])


class RawMessage(NamedTuple):
    header: range  # its place in the text
    body: Sequence


def split_messages(text: str) -> Iterator[RawMessage]:
    starts = list(islice(START.finditer(text), MAX_MESSAGES + 1))
    if len(starts) > MAX_MESSAGES:
        raise UnreadableAnnouncement(f"A file may hold up to {MAX_MESSAGES:,} messages. Split it.")
    if next(islice(_TAG.finditer(text), MAX_FIELDS, None), None):
        raise UnreadableAnnouncement(f"A file may hold up to {MAX_FIELDS:,} fields. Split it.")
    if text.count("\n") > MAX_LINES:
        raise UnreadableAnnouncement(f"A file of MT messages may have up to {MAX_LINES:,} lines. Split it.")
    done = 0
    for number, start in enumerate(starts, 1):
        limit = starts[number].start() if number < len(starts) else len(text)
        ends = _END.finditer(text, start.start(), limit)
        end = next((found for found in ends if _ends_the_message(found)), None)
        header = range(done, start.start())
        if not end and text[done : start.start()].rstrip().endswith("{4:"):
            raise UnreadableAnnouncement(f"Message {number} is cut off: it does not end with -}}.")
        done = end.start() if end else limit
        yield RawMessage(header, _nested(_fields(text, start.start(), done), number))
        if not end:
            done = text.rfind(":16S:", start.start(), limit)


def _ends_the_message(mark: re.Match[str]) -> bool:
    """A narrative may hold a line that looks like the end, so the end must follow a closed sequence."""
    before = mark.string[max(0, mark.start() - 200) : mark.start()].rstrip()
    return before.rpartition("\n")[2].lstrip().startswith(":16S:")


def _fields(text: str, start: int, end: int) -> Iterator[Field]:
    body = text[start:end]
    tags = list(_TAG.finditer(body))
    # A pasted message may be indented as a whole. A line that is indented further continues a narrative.
    indent = max(len(tag[1]) for tag in tags[:2])
    tags = [tag for tag in tags if len(tag[1]) <= indent]
    for tag, stop in zip(tags, [*(tag.start() for tag in tags[1:]), len(body)], strict=True):
        words = body[tag.end(1) : stop].rstrip()
        value = "\n".join(line.strip() for line in body[tag.end() : stop].strip().split("\n"))
        qualified = _QUALIFIED.fullmatch(value)
        qualifier, scheme, value = qualified.groups() if qualified else ("", "", value)
        place = start + tag.end(1)
        name = f"{tag[2]}::{qualifier}" if qualifier else tag[2]
        yield Field(tag[2], qualifier, scheme, value, Origin(words, place, place + len(words), name))


def _nested(fields: Iterator[Field], number: int) -> Sequence:
    stack = [Sequence("")]
    for one in fields:
        name = re.split(r"\W", one.value[:16])[0]
        if one.tag == "16R":
            stack[-1].children.append(Sequence(name))
            stack.append(stack[-1].children[-1])
            if len(stack) > MAX_NESTING + 1:
                raise UnreadableAnnouncement(f"Message {number} nests more than {MAX_NESTING} sequences.")
        elif one.tag == "16S":
            if len(stack) == 1 or stack.pop().name != name:
                raise UnreadableAnnouncement(f"Message {number} is damaged: :16S:{name} closes no open sequence.")
        elif one.value.startswith(":") and not one.qualifier:
            # It could be a second rate or date, so the rest is not safe to read without it.
            raise UnreadableAnnouncement(f"Message {number} is damaged: a field {one.tag} has no valid qualifier.")
        else:
            stack[-1].fields.append(one)
    if len(stack) > 1:
        raise UnreadableAnnouncement(f"Message {number} is cut off: its sequence {stack[-1].name} is not closed.")
    return stack[0]
