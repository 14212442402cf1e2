"""The `exdate` command, which is also `manage.py`."""

import codecs
import io
import os
import sys

_PLAIN_MARKS = str.maketrans({"“": '"', "”": '"', "‘": "'", "’": "'", "–": "-", "−": "-", "×": "x", "…": "..."})


def main() -> None:
    os.environ.setdefault("DJANGO_SETTINGS_MODULE", "config.settings")
    _write_to_any_terminal()
    from django.core.management import execute_from_command_line
    from django.db import DatabaseError

    try:
        execute_from_command_line()
    except DatabaseError:
        _explain_an_old_schema()
        raise


def _explain_an_old_schema() -> None:
    """Exdate's commands ask beforehand. Those of Django and other libraries run into a missing table or column."""
    from contracts.db.schema import NotMigrated, needs_migrate

    # These migrate, and then the error itself is what the operator needs to see.
    if sys.argv[1] not in ("migrate", "serve", "demo") and needs_migrate():
        sys.exit(f"CommandError: {NotMigrated()}")


def _write_to_any_terminal() -> None:
    """A terminal that takes only ASCII gets plain quotation marks, and an escape for any other character."""
    codecs.register_error("exdate", _in_ascii)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="exdate")


def _in_ascii(error: UnicodeError) -> tuple[str, int]:
    if not isinstance(error, UnicodeEncodeError):
        raise error
    text = error.object[error.start : error.end].translate(_PLAIN_MARKS)
    return text.encode("ascii", "backslashreplace").decode(), error.end
