"""Triggers by which the database itself refuses to change what is permanent.

A model lists its `guards`. They are put in place after every `migrate` rather than by one migration,
because SQLite drops a table's triggers whenever a migration rebuilds the table.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

from django.apps import apps
from django.db import connections, transaction


@dataclass(frozen=True)
class Guard:
    operation: str
    message: str
    when: str = "1 = 1"
    # With columns named, an UPDATE is refused only if it changes one of them.
    columns: Sequence[str] = ()

    def condition(self, vendor: str) -> str:
        differs = "IS NOT" if vendor == "sqlite" else "IS DISTINCT FROM"
        changed = " OR ".join(f'NEW."{column}" {differs} OLD."{column}"' for column in self.columns)
        return f"({self.when}) AND ({changed})" if changed else self.when


def append_only(message: str) -> tuple[Guard, ...]:
    return Guard("UPDATE", message), Guard("DELETE", message)


_POSTGRES_FUNCTION = """
    CREATE OR REPLACE FUNCTION exdate_refuse() RETURNS trigger LANGUAGE plpgsql AS $$
    BEGIN RAISE EXCEPTION USING MESSAGE = TG_ARGV[0], ERRCODE = 'integrity_constraint_violation'; END $$
"""


def _guards(using: str) -> Iterator[tuple[str, str, Guard]]:
    tables = set(connections[using].introspection.table_names())
    for model in apps.get_models():
        table = model._meta.db_table
        if table in tables and not model._meta.proxy:
            for place, guard in enumerate(getattr(model, "guards", ())):
                yield table, f"{table}_guard_{place}", guard


def missing(using: str = "default") -> list[str]:
    connection = connections[using]
    with connection.cursor() as cursor:
        cursor.execute(
            "SELECT name FROM sqlite_master WHERE type = 'trigger'"
            if connection.vendor == "sqlite"
            else "SELECT tgname FROM pg_trigger WHERE tgenabled <> 'D'"
        )
        in_place = {name for (name,) in cursor.fetchall()}
    return [name for _, name, _ in _guards(using) if name not in in_place]


def remove(using: str = "default") -> None:
    connection = connections[using]
    with connection.cursor() as cursor:
        for table, name, _ in list(_guards(using)):
            on_table = "" if connection.vendor == "sqlite" else f" ON {table}"
            cursor.execute(f"DROP TRIGGER IF EXISTS {name}{on_table}")


def install(using: str = "default") -> None:
    connection = connections[using]
    with transaction.atomic(using), connection.cursor() as cursor:
        remove(using)
        if connection.vendor != "sqlite":
            cursor.execute(_POSTGRES_FUNCTION)
        for table, name, guard in list(_guards(using)):
            message = "'" + guard.message.replace("'", "''") + "'"
            action = (
                f"BEGIN SELECT RAISE(ABORT, {message}); END"
                if connection.vendor == "sqlite"
                else f"EXECUTE FUNCTION exdate_refuse({message})"
            )
            cursor.execute(
                f"CREATE TRIGGER {name} BEFORE {guard.operation} ON {table} "
                f"FOR EACH ROW WHEN ({guard.condition(connection.vendor)}) {action}"
            )


def before_migrate(*, using: str, plan: Any = None, **_: Any) -> None:
    if plan:
        remove(using)


def after_migrate(*, using: str, **_: Any) -> None:
    install(using)
