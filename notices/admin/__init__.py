"""The desk's pages. They only read forms and call services."""

from . import cash, events, inbox, mail, market_events, members, notices, source_files, sources, webhooks

__all__ = [
    "cash",
    "events",
    "inbox",
    "mail",
    "market_events",
    "members",
    "notices",
    "source_files",
    "sources",
    "webhooks",
]
