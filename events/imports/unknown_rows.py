"""Leaving out the rows of a whole market's file that are about something that is not on record."""

from collections.abc import Callable
from functools import cache

from contracts.files.columns import as_text
from contracts.files.errors import UnreadableFile
from contracts.files.words import counted

from .job import Job

NAMED = 8


def skip_unknown(job: Job, what: str, is_known: Callable[..., bool], *keys: str) -> None:
    """`is_known` is given a row's text in these columns. Whatever else is wrong with a skipped row is no error."""
    if not job.skip_unknown or not any(map(job.table.has, keys)):
        return
    is_known = cache(is_known)
    names: dict[int, str] = {}
    for cells in zip(*map(job.table.written, keys), strict=True):
        texts = [as_text(cell) for _, cell in cells]
        if any(texts) and not is_known(*texts):
            names[cells[0][0]] = next(filter(None, texts))[:40]
    if names and len(names) == len({number for number, _ in job.table.written(keys[0])}):
        raise UnreadableFile(f"Every row would be skipped, as none names a {what} that is on record.")
    skip(job, names, f"an unknown {what}")


def skip(job: Job, names: dict[int, str], reason: str) -> None:
    """`names` says by row number what each row is about."""
    if not names:
        return
    job.table.leave_out(names)
    job.skipped += len(names)
    distinct = list(dict.fromkeys(names.values()))
    more = f" and {len(distinct) - NAMED:,} more" if len(distinct) > NAMED else ""
    job.remarks.append(f"Skipped {counted(len(names), 'row')} of {reason}: {', '.join(distinct[:NAMED])}{more}.")
