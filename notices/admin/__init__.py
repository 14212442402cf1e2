"""The desk's pages. They only read forms and call services."""

from . import cash, events, mail, market_events, members, notices

__all__ = ["cash", "events", "mail", "market_events", "members", "notices"]
