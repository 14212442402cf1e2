"""The desk's pages. They only read forms and call services."""

from . import events, market_events, notices

__all__ = ["events", "market_events", "notices"]
