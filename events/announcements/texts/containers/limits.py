"""How much is read. Beyond a limit a document is refused, never cut short, as its end may correct its start."""

from ...reading import UnreadableAnnouncement

MOST_CHARACTERS = 300_000
MOST_FIGURES = 2_000  # amounts, and as many dates
MOST_HTML_CHARACTERS = 2_000_000
DEEPEST_HTML = 200
MOST_PAGES = 60
MOST_PDF_CONTENT = 4_000_000  # bytes of drawing instructions, once unpacked
MOST_PDF_OPERATIONS = 400_000
MOST_MAIL_PARTS = 50
DEEPEST_MAIL = 10
LONGEST_MAIL_HEADER = 4_000


def check_limit(count: int, limit: int, what: str) -> None:
    if count > limit:
        raise UnreadableAnnouncement(f"This has more than {limit:,} {what}. Paste the part that announces the event.")
