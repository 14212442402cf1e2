"""Reference data that one piece of work reads again and again, read once."""

from collections.abc import Callable, Hashable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Any, TypeVar

from django.db import connection, models

T = TypeVar("T")

_by_table: ContextVar[dict[str, dict[Hashable, Any]] | None] = ContextVar("remembered", default=None)


@contextmanager
def remembering() -> Iterator[None]:
    """Inside this, `remembered` reads each thing once. It suits one short piece of work.

    A write to a table forgets what was read from it. A lock or a rollback forgets all, as any row may differ then.
    """
    if _by_table.get() is not None:
        yield
        return
    known: dict[str, dict[Hashable, Any]] = {}

    def forget_what_may_change(execute: Callable[..., Any], sql: str, *others: Any) -> Any:
        if " FOR " in sql[-40:] or sql.startswith(("BEGIN", "ROLLBACK")):
            known.clear()
        elif not sql.startswith("SELECT"):
            for table in [table for table in known if table in sql]:
                del known[table]
        return execute(sql, *others)

    token = _by_table.set(known)
    try:
        with connection.execute_wrapper(forget_what_may_change):
            yield
    finally:
        _by_table.reset(token)


def forget(model: type[models.Model]) -> None:
    """For a write that does not pass through Django's cursor."""
    (_by_table.get() or {}).pop(model._meta.db_table, None)


def remembered(model: type[models.Model], key: Hashable, read: Callable[[], T]) -> T:
    """What `read` gives. It must read no table but the model's, and the caller must not change the result."""
    known = _by_table.get()
    if known is None:
        return read()
    if key not in known.get(model._meta.db_table, ()):
        value = read()
        known.setdefault(model._meta.db_table, {})[key] = value
    found: T = known[model._meta.db_table][key]
    return found
