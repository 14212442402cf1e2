"""A rulebook's stored name, in words."""


def rulebook_title(name: str, pattern: str = "{venue} rules, {year} edition") -> str:
    """Gives "Eurex rules, 2015 edition" for eurex-2015. Members' pages pass a translated pattern."""
    venue, _, year = name.rpartition("-")
    venue = venue.upper() if len(venue) <= 3 else venue.title()  # OCC, ASX
    return pattern.format(venue=venue, year=year) if venue and year.isdecimal() else name
