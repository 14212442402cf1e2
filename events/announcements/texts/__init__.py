"""What does a notice or a press release state?"""

from ..reading import Reading
from .containers import sections_of
from .events import events_in
from .joining import joined

_BETWEEN_SECTIONS = "\n\n"


def read_text(content: bytes) -> Reading:
    format_name, sections = sections_of(content)
    found, offset = [], 0
    for section in sections:
        found.append(events_in(section, offset))
        offset += len(section) + len(_BETWEEN_SECTIONS)
    return Reading(format_name, _BETWEEN_SECTIONS.join(sections), joined(found))
