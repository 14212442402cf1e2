"""The desk's pages. They only read forms and call services."""

from . import events, mail, market_events, members, notices

__all__ = ["events", "mail", "market_events", "members", "notices"]
