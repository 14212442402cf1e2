"""What does a notice or a press release state?"""

from ..reading import Reading


def read_text(content: bytes) -> Reading:
    return Reading("text", content.decode(errors="replace"), [])
