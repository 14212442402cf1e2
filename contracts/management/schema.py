from django.core.management.base import CommandError
from django.db import DatabaseError

from contracts.db.schema import NotMigrated, check_schema


def require_migrated() -> None:
    """A plain message, in place of a traceback, for the wrong database or one that is not ready."""
    try:
        check_schema()
    except NotMigrated as refusal:
        raise CommandError(refusal) from None
    except DatabaseError as error:
        raise CommandError(f"Cannot open the database: {error}") from None
