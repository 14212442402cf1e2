"""What is stored about notices, their delivery and their cash?"""

from .api import EventRequest, TokenGrant
from .cash import CashEntry, CashIssue, CashWatch, PositionsShown, StatementVersion
from .documents import Document, DraftPdf
from .mail import Mail
from .members import Acknowledgement, FeedKey, Subscription
from .notices import Counter, Notice, Revision
from .restatements import Restatement
from .webhooks import Webhook, WebhookDelivery

__all__ = [
    "Acknowledgement",
    "CashEntry",
    "CashIssue",
    "CashWatch",
    "Counter",
    "Document",
    "DraftPdf",
    "EventRequest",
    "FeedKey",
    "Mail",
    "Notice",
    "PositionsShown",
    "Restatement",
    "Revision",
    "StatementVersion",
    "Subscription",
    "TokenGrant",
    "Webhook",
    "WebhookDelivery",
]
