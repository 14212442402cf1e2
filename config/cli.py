"""The `exdate` command, which is also `manage.py`."""

import codecs
import gc
import io
import os
import sys

_SETTINGS = "config.settings"
# Loading modules and series makes many objects but no garbage, so the usual rate of garbage collection wastes time.
_OBJECTS_BETWEEN_COLLECTIONS = 100_000
_PLAIN_MARKS = str.maketrans({"“": '"', "”": '"', "‘": "'", "’": "'", "–": "-", "−": "-", "×": "x", "…": "..."})


def main() -> None:
    settings_module = os.environ.setdefault("DJANGO_SETTINGS_MODULE", _SETTINGS)
    _write_to_any_terminal()
    if sys.argv[1:2] == ["calculate"] and settings_module == _SETTINGS and not _names_other_settings():
        _calculate_without_the_apps()
    else:
        _run_in_django()


def _names_other_settings() -> bool:
    return any(argument.startswith(("--settings", "--pythonpath")) for argument in sys.argv)


def _calculate_without_the_apps() -> None:
    """`calculate` needs no model, page or task, and loading them would take most of a small request's time."""
    gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)
    from django.apps import apps
    from django.conf import settings

    _ = settings.INSTALLED_APPS  # reads the environment, and refuses a wrong one as every command does
    apps.populate([])  # Django translates nothing until its list of apps is ready
    from events.management.commands.calculate import Command

    Command().run_from_argv(sys.argv)


def _run_in_django() -> None:
    from django.core.management import execute_from_command_line
    from django.db import DatabaseError

    try:
        execute_from_command_line()
    except DatabaseError:
        _explain_an_old_schema()
        raise


def _explain_an_old_schema() -> None:
    """Exdate's own commands check the schema first. Django's and other libraries' fail on a missing table instead."""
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
