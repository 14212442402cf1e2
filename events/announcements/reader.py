"""The one way in for every kind of announcement."""

from .messages import read_message
from .reading import Reading, UnreadableAnnouncement
from .texts import read_text

LARGEST_FILE = 10_000_000
TOO_LARGE = f"An announcement may have up to {LARGEST_FILE // 1_000_000} MB."


def read_announcement(content: bytes) -> Reading:
    """The kind of document is told from its content. Nothing but `UnreadableAnnouncement` is raised."""
    if len(content) > LARGEST_FILE:
        raise UnreadableAnnouncement(TOO_LARGE)
    if reading := read_message(content):
        return reading
    reading = read_text(content)
    # An e-mail, a web page or a PDF may hold a message, which must not be read as prose.
    return read_message(reading.text.encode(errors="replace")) or reading
