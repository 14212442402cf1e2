"""A rulebook's stored name, in words."""


def rulebook_title(name: str) -> str:
    """Gives "Eurex rules, 2015 edition" for eurex-2015."""
    venue, _, year = name.rpartition("-")
    return f"{venue.title()} rules, {year} edition" if venue and year.isdecimal() else name
