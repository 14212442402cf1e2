"""Whether the database has had all the migrations that this code needs."""

from functools import cache

from django.db import Error, connection
from django.db.migrations.loader import MigrationLoader
from django.db.migrations.recorder import MigrationRecorder

_seen_current: set[str] = set()


class NotMigrated(Exception):
    def __init__(self) -> None:
        super().__init__(
            f"The database {connection.settings_dict['NAME']} is empty or of an older version. "
            "Check DATABASE_URL and EXDATE_DATA_DIR, or run `exdate migrate`."
        )


@cache
def _needed() -> frozenset[tuple[str, str]]:
    return frozenset(MigrationLoader(None).graph.nodes)


def check_schema() -> None:
    """Ask the database, and raise `NotMigrated` if it is behind."""
    name = str(connection.settings_dict["NAME"])
    if not _needed() <= MigrationRecorder(connection).applied_migrations().keys():
        _seen_current.discard(name)
        raise NotMigrated
    _seen_current.add(name)


def needs_migrate() -> bool:
    """For every request and task: once the answer has been no, it costs no query.

    A database that cannot be asked gives no, which leaves the fault to whatever uses it next.
    """
    if str(connection.settings_dict["NAME"]) in _seen_current:
        return False
    try:
        check_schema()
    except NotMigrated:
        return True
    except Error:
        return False
    return False
