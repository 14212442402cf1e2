"""The guards' triggers on PostgreSQL.

Each has its condition in a function of its own. PostgreSQL keeps a function's text as it was given, so that it can be
compared, whereas it rewrites a WHEN clause, and does so again in a restore.
"""

from collections.abc import Iterator

from django.db import models
from django.db.backends.utils import CursorWrapper

from .trigger_definition import Installed, Trigger

# The bits of pg_trigger.tgtype: 1 for each row, 2 before, and one for the operation.
_TYPES = {"INSERT": 1 | 2 | 4, "DELETE": 1 | 2 | 8, "UPDATE": 1 | 2 | 16, "TRUNCATE": 2 | 32}
_SETTING = "search_path=pg_catalog"  # so that a session cannot give the condition's operators another meaning
_INSTALLED = """
    SELECT relname, tgname, tgenabled = 'A',
           tgtype, tgqual IS NULL AND tgattr = ''::int2vector, proconfig, prosrc
    FROM pg_trigger JOIN pg_class ON pg_class.oid = tgrelid JOIN pg_proc ON pg_proc.oid = tgfoid
    WHERE NOT tgisinternal AND pg_table_is_visible(tgrelid)
"""


def against_other_deletes(on_delete: Trigger, model: type[models.Model]) -> Iterator[Trigger]:
    """TRUNCATE fires no row trigger. This one also fires when it reaches the table through CASCADE."""
    yield on_delete._replace(name=f"{on_delete.name}_truncate", operation="TRUNCATE", condition="true")


def _body(trigger: Trigger) -> str:
    refusal = f"RAISE EXCEPTION USING MESSAGE = {trigger.quoted_message}, ERRCODE = 'integrity_constraint_violation'"
    row = "OLD" if trigger.operation == "DELETE" else "NEW"
    return f"BEGIN IF {trigger.condition} THEN {refusal}; END IF; RETURN {row}; END"


def definition(trigger: Trigger) -> tuple[object, ...]:
    """As `installed` reads it: its type, that no WHEN or list of columns narrows it, and its function."""
    return _TYPES[trigger.operation], True, [_SETTING], _body(trigger)


def installed(cursor: CursorWrapper) -> dict[tuple[str, str], Installed]:
    cursor.execute(_INSTALLED)
    return {(table, name): Installed(tuple(rest), always) for table, name, always, *rest in cursor.fetchall()}


def drop(cursor: CursorWrapper, table: str, name: str) -> None:
    quote = cursor.db.ops.quote_name
    cursor.execute(f"DROP TRIGGER IF EXISTS {quote(name)} ON {quote(table)}")


def create(cursor: CursorWrapper, triggers: list[Trigger]) -> None:
    cursor.db.check_constraints()  # a table cannot be altered while it has checks pending
    for trigger in triggers:
        name, table = trigger.name, trigger.table
        each = "STATEMENT" if trigger.operation == "TRUNCATE" else "ROW"
        cursor.execute(
            f"CREATE OR REPLACE FUNCTION {name}() RETURNS trigger LANGUAGE plpgsql SET {_SETTING} "
            f"AS $${_body(trigger)}$$"
        )
        cursor.execute(
            f"CREATE TRIGGER {name} BEFORE {trigger.operation} ON {table} FOR EACH {each} EXECUTE FUNCTION {name}()"
        )
        # By default a trigger sleeps in a session whose session_replication_role is `replica`.
        cursor.execute(f"ALTER TABLE {table} ENABLE ALWAYS TRIGGER {name}")
