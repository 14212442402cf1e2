"""A whole market's closes may have a share once for each venue. Only one of those rows is wanted."""

from collections import defaultdict
from collections.abc import Iterable
from functools import cache, partial

from contracts.files.columns import RawCell, as_text
from contracts.files.venues import venues_in_cell

from .directory import Directory
from .evidence.sources import names_a_venue
from .job import Job
from .unknown_rows import skip


def skip_second_venues(job: Job, directory: Directory) -> None:
    """Skip a share's rows from venues that no market takes, if it also has a row from one that a market does."""
    if not job.skip_unknown:
        return
    columns = [job.table.unread_rows(heading) for heading in job.table.unread if names_a_venue(heading)]
    if job.table.has("exchange"):
        columns.append(job.table.written("exchange"))
    for cells in columns:
        skip(job, _second_rows(job, directory, cells), "a venue that no market takes")


def _second_rows(job: Job, directory: Directory, cells: Iterable[tuple[int, RawCell]]) -> dict[int, str]:
    venues_named = cache(partial(venues_in_cell, is_a_venue=True))
    wanted = set()
    others: dict[int, dict[int, str]] = defaultdict(dict)
    rows = zip(cells, job.table.written("isin"), job.table.written("company"), strict=False)
    for (number, cell), (_, isin), (_, name) in rows:
        named = venues_named(as_text(cell))
        for company in directory.companies_called(as_text(isin).upper(), as_text(name)) if named else ():
            if any(listing.exchange in named for listing in directory.listings.get(company.pk, [])):
                wanted.add(company.pk)
            else:
                others[company.pk][number] = as_text(cell)[:40]
    return {number: venue for key in others.keys() & wanted for number, venue in others[key].items()}
