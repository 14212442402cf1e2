"""What does an MT564 or a seev.031 message state?"""

from ..reading import Reading


def read_message(content: bytes) -> Reading | None:
    """None if this is no such message."""
    return None
