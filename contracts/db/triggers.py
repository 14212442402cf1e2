"""Triggers by which the database itself refuses to change what is permanent.

A model lists its `guards`. They are put in place after every `migrate` rather than by one migration,
because SQLite drops a table's triggers whenever a migration rebuilds the table.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from types import ModuleType
from typing import Any

from django.apps import apps
from django.core.management.base import CommandError
from django.db import connections, migrations, models, transaction

from . import postgresql_triggers, sqlite_triggers
from .trigger_definition import Trigger


@dataclass(frozen=True)
class Guard:
    """A guard against DELETE also holds against the other ways to lose a row: TRUNCATE, REPLACE and a new id."""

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


def _dialect(using: str) -> ModuleType:
    return sqlite_triggers if connections[using].vendor == "sqlite" else postgresql_triggers


def _guarded_models(using: str) -> list[type[models.Model]]:
    tables = set(connections[using].introspection.table_names())
    guarded = (model for model in apps.get_models() if hasattr(model, "guards") and not model._meta.proxy)
    return [model for model in guarded if model._meta.db_table in tables]


def _wanted(using: str) -> Iterator[Trigger]:
    vendor = connections[using].vendor
    for model in _guarded_models(using):
        table = model._meta.db_table
        for place, guard in enumerate(getattr(model, "guards", ())):
            name = f"{table}_guard_{place}"
            trigger = Trigger(name, table, guard.operation, guard.condition(vendor), guard.message)
            yield trigger
            if guard.operation == "DELETE":
                new_id = Guard("UPDATE", guard.message, guard.when, ["id"])
                yield Trigger(f"{name}_id", table, "UPDATE", new_id.condition(vendor), guard.message)
                yield from _dialect(using).against_other_deletes(trigger, model)


def faults(using: str = "default") -> dict[str, str]:
    """By name, what is wrong with each trigger that does not guard its table."""
    dialect, found = _dialect(using), {}
    with connections[using].cursor() as cursor:
        installed = dialect.installed(cursor)
    for trigger in _wanted(using):
        present = installed.get((trigger.table, trigger.name))
        if present is None:
            found[trigger.name] = "is missing"
        elif present.definition != dialect.definition(trigger):
            found[trigger.name] = "is not the one that Exdate installs"
        elif not present.always_fires:
            found[trigger.name] = "is switched off for some or all sessions"
    return found


def missing(using: str = "default") -> list[str]:
    return list(faults(using))


def remove(using: str = "default") -> None:
    """Also takes away a guard that has strayed to another table, or that only an earlier version had."""
    dialect = _dialect(using)
    prefixes = tuple(f"{model._meta.db_table}_guard_" for model in _guarded_models(using))
    with connections[using].cursor() as cursor:
        for table, name in dialect.installed(cursor):
            if name.startswith(prefixes):
                dialect.drop(cursor, table, name)


def install(using: str = "default") -> None:
    with transaction.atomic(using), connections[using].cursor() as cursor:
        remove(using)
        _dialect(using).create(cursor, list(_wanted(using)))


def before_migrate(*, using: str, plan: Any = None, **_: Any) -> None:
    if plan:
        _refuse_to_drop_records(using, [migration for migration, backwards in plan if backwards])
        remove(using)


def _refuse_to_drop_records(using: str, undone: list[migrations.Migration]) -> None:
    """No trigger fires when a table or a column is dropped."""
    guarded = {model._meta.label_lower: model for model in _guarded_models(using)}
    for migration in undone:
        for operation in migration.operations:
            if isinstance(operation, migrations.CreateModel | migrations.AddField):
                name = operation.model_name if isinstance(operation, migrations.AddField) else operation.name
                model = guarded.get(f"{migration.app_label}.{name.lower()}")
                if model and model._default_manager.using(using).exists():
                    raise CommandError(
                        f"Undoing {migration} would erase permanent records in {model._meta.db_table}. "
                        "Nothing was changed. To go back to an earlier version, restore its backup."
                    )


def after_migrate(*, using: str, **_: Any) -> None:
    install(using)
