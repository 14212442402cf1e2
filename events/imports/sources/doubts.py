"""Why a source's file needs a person, though the import itself has no objection to it."""

from collections.abc import Iterator

from contracts.models import SourceFile

from ..job import CHANGED, Job


def lacks_line_end(content: bytes) -> bool:
    """Workbooks and archives show by themselves that they were cut short. Text shows it by this alone."""
    if content.startswith((b"PK", b"\x1f\x8b", b"\xd0\xcf\x11\xe0")):
        return False
    return not content.rstrip(b"\x00\x1a").endswith((b"\n", b"\r"))


def reasons_to_wait(file: SourceFile, job: Job) -> Iterator[str]:
    imported = file.source.files.filter(kind=file.kind, state=SourceFile.State.IMPORTED)
    if file.lacks_line_end and not imported.filter(lacks_line_end=True).exists():
        yield "Its last line has no line end, so it may have been cut short in the middle of a figure."
    is_known = job.saved_mapping is not None or imported.filter(layout=file.layout).exists()
    if not is_known and imported.exists():
        yield "Its headings are not those of this source's earlier files. Check that each column is read rightly."
    if job.counts[CHANGED] and imported.filter(unpacked_sha256=file.unpacked_sha256).exists():
        yield "It puts back the content of an earlier file, whose figures have been replaced since."
    elif job.counts[CHANGED] and file.modified_at < file.source.actor.date_joined:
        yield "It is older than the source, and would replace figures that are on record."
    elif job.counts[CHANGED] and imported.filter(day=file.day, modified_at__gt=file.modified_at).exists():
        yield "It would replace figures, though a newer file for its day has been imported."
