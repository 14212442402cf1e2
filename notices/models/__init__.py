"""What is stored about notices and their delivery?"""

from .api import EventRequest, TokenGrant
from .documents import Document, DraftPdf
from .mail import Mail
from .members import Acknowledgement, FeedKey, Subscription
from .notices import Counter, Notice, Revision

__all__ = [
    "Acknowledgement",
    "Counter",
    "Document",
    "DraftPdf",
    "EventRequest",
    "FeedKey",
    "Mail",
    "Notice",
    "Revision",
    "Subscription",
    "TokenGrant",
]
