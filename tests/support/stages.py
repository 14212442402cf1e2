"""The fixtures that most tests start from are built once in a process, and from then on put back row by row."""

import pickle
from datetime import time
from typing import NamedTuple

from django.apps import apps
from django.contrib.auth.models import Group
from django.db import connection

from contracts.models import AuditEntry, User

_MEMBERSHIPS = User.groups.through._meta.db_table


class Stage(NamedTuple):
    after: tuple
    changes: dict
    groups: dict
    objects: bytes


_stages = {}


def staged(name, previous, build, *changed):
    """What `build` gives. `changed` are the objects that it alters, the desk first.

    It is simply called if a test commits, or if anything else has happened since the `previous` stage.
    """
    before = _mark(*changed[:1])
    if not connection.in_atomic_block or before != (_stages[previous].after if previous in _stages else (None, None)):
        return build()
    if name in _stages:
        return _restore(_stages[name], changed)
    old, result = _rows(), build()
    changes = {table: _difference(old[table], rows) for table, rows in _rows().items() if rows != old[table]}
    groups = dict(Group.objects.values_list("pk", "name"))
    objects = pickle.dumps((result, [vars(target) for target in changed]))
    _stages[name] = Stage(_mark(changed[0] if changed else result), changes, groups, objects)
    return result


def _mark(desk=None):
    return AuditEntry.objects.order_by("pk").values_list("pk", flat=True).last(), desk and desk.now


def _rows():
    found = {}
    with connection.cursor() as cursor:
        for label in ("contracts", "events", "notices"):
            for model in apps.get_app_config(label).get_models(include_auto_created=True):
                meta = model._meta
                columns = (meta.pk.column, *(field.column for field in meta.concrete_fields if not field.primary_key))
                cursor.execute(f"SELECT {', '.join(map(connection.ops.quote_name, columns))} FROM {meta.db_table}")
                rows = (tuple(str(cell) if isinstance(cell, time) else cell for cell in row) for row in cursor)
                found[meta.db_table, columns] = {row[0]: row for row in rows}
    return found


def _difference(old, new):
    assert old.keys() <= new.keys(), "A stage that deletes rows cannot be put back."
    return [row for key, row in new.items() if old.get(key) != row]


def _restore(stage, changed):
    with connection.cursor() as cursor:
        for (table, columns), rows in stage.changes.items():
            key, *others = names = list(map(connection.ops.quote_name, columns))
            if table == _MEMBERSHIPS:  # the groups get new ids whenever a test that commits has emptied the tables
                ids = dict(Group.objects.values_list("name", "pk"))
                rows = [(*row[:-1], ids[stage.groups[row[-1]]]) for row in rows]
            # No upsert, which SQLite's triggers cannot tell from a REPLACE.
            cursor.execute(f"SELECT {key} FROM {table}")
            present = {found for (found,) in cursor.fetchall()}
            cursor.executemany(
                f"UPDATE {table} SET {', '.join(f'{name} = %s' for name in others)} WHERE {key} = %s",
                [(*row[1:], row[0]) for row in rows if row[0] in present],
            )
            cursor.executemany(
                f"INSERT INTO {table} ({', '.join(names)}) VALUES ({', '.join(['%s'] * len(names))})",
                [row for row in rows if row[0] not in present],
            )
    result, states = pickle.loads(stage.objects)
    for target, state in zip(changed, states, strict=True):
        vars(target).update(state)
    return result
