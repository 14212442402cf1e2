"""The one way in for every kind of announcement."""

from .messages import read_message
from .reading import Reading, UnreadableAnnouncement
from .texts import read_text

LARGEST_FILE = 10_000_000


def read_announcement(content: bytes) -> Reading:
    """The kind of document is told from its content. Nothing but `UnreadableAnnouncement` is raised."""
    if len(content) > LARGEST_FILE:
        raise UnreadableAnnouncement(f"An announcement may have up to {LARGEST_FILE // 1_000_000} MB.")
    return read_message(content) or read_text(content)
