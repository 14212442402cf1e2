"""The guards' triggers on SQLite."""

from collections.abc import Iterator

from django.db import models
from django.db.backends.utils import CursorWrapper

from .trigger_definition import Installed, Trigger


def against_other_deletes(on_delete: Trigger, model: type[models.Model]) -> Iterator[Trigger]:
    """REPLACE deletes the rows in its way, and fires no DELETE trigger unless the client asks for that.

    So a row is refused beforehand if it shares a unique key with one that may not be deleted.
    """
    is_permanent = on_delete.condition.replace("OLD.", "kept.")
    for operation, is_another_row in (("INSERT", ""), ("UPDATE", " AND kept.id <> OLD.id")):
        clashes = []
        for columns in _unique_keys(model):
            same_key = " AND ".join(f'kept."{column}" = NEW."{column}"' for column in columns)
            where = f"{same_key} AND ({is_permanent}){is_another_row}"
            clashes.append(f"EXISTS (SELECT 1 FROM {on_delete.table} AS kept WHERE {where})")
        name = f"{on_delete.name}_{operation.lower()}_or_replace"
        yield on_delete._replace(name=name, operation=operation, condition=" OR ".join(clashes))


def _unique_keys(model: type[models.Model]) -> list[list[str]]:
    """Keys with a condition are left out: they hold among pending records, which are not permanent."""
    meta = model._meta
    columns = {field.name: str(field.column) for field in meta.fields}
    keys = [(field.name,) for field in meta.fields if field.unique]
    constraints = (one for one in meta.constraints if isinstance(one, models.UniqueConstraint))
    together = [*meta.unique_together, *(one.fields for one in constraints if one.condition is None)]
    return [[columns[name] for name in key] for key in (*keys, *together)]


def definition(trigger: Trigger) -> str:
    return (
        f"CREATE TRIGGER {trigger.name} BEFORE {trigger.operation} ON {trigger.table} "
        f"FOR EACH ROW WHEN ({trigger.condition}) BEGIN SELECT RAISE(ABORT, {trigger.quoted_message}); END"
    )


def installed(cursor: CursorWrapper) -> dict[tuple[str, str], Installed]:
    cursor.execute("SELECT tbl_name, name, sql FROM sqlite_master WHERE type = 'trigger'")
    return {(table, name): Installed(sql) for table, name, sql in cursor.fetchall()}


def drop(cursor: CursorWrapper, table: str, name: str) -> None:
    cursor.execute(f"DROP TRIGGER {cursor.db.ops.quote_name(name)}")


def create(cursor: CursorWrapper, triggers: list[Trigger]) -> None:
    for trigger in triggers:
        cursor.execute(definition(trigger))
