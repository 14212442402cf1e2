"""Reference data that needs the calculation to be checked. An event's own pages are in `notices.admin`."""

from . import closing_prices, imports, instructions, markets

__all__ = ["closing_prices", "imports", "instructions", "markets"]
