"""Reading and writing many rows at the database driver's speed, where building model instances would dominate."""

import gc
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from decimal import Context, Decimal
from functools import cache
from itertools import chain, islice, repeat
from typing import Any, TypeVar

from django.core.exceptions import EmptyResultSet
from django.db import connection, models

from .decimals import DIGITS
from .remembered import forget

Record = TypeVar("Record", bound=tuple[Any, ...])

_VALUES_IN_A_STATEMENT = 400  # older versions of SQLite take at most 999
_STATEMENTS_IN_A_BATCH = 100
_ROWS_IN_A_COPY = 20_000
_STORED = Context(prec=DIGITS)
_OBJECTS_BETWEEN_COLLECTIONS = 100_000


@contextmanager
def relaxed_gc() -> Iterator[None]:
    """Collect garbage less often. By default it runs every few hundred objects, and keeps walking the same rows."""
    usual = gc.get_threshold()
    if usual[0] >= _OBJECTS_BETWEEN_COLLECTIONS:  # another thread has raised it, and will put it back
        yield
        return
    gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)
    try:
        yield
    finally:
        gc.set_threshold(*usual)


def read_columns(queryset: models.QuerySet[Any], *names: str) -> list[Sequence[Any]]:
    """These fields as the driver gives them, a sequence for each. Pass those of figures through `as_decimals`."""
    try:
        sql, parameters = queryset.values_list(*names).query.sql_with_params()
    except EmptyResultSet:
        return columns_of((), len(names))
    return select_columns(sql, parameters, len(names))


def select_columns(sql: str, parameters: Sequence[Any], width: int) -> list[Sequence[Any]]:
    with connection.cursor() as cursor:
        if connection.vendor == "postgresql":
            from psycopg.types.string import TextLoader  # late, to spare SQLite the import

            # Equal figures are then found by their text, which takes a tenth of the time that a Decimal's hash does.
            cursor.adapters.register_loader("numeric", TextLoader)
        cursor.execute(sql, parameters)
        return columns_of(cursor.fetchall(), width)


def columns_of(rows: Iterable[Sequence[Any]], width: int) -> list[Sequence[Any]]:
    """Turn rows into columns. `zip(*rows)` would make an iterator for each row, which triggers garbage collection."""
    cells = list(chain.from_iterable(rows))
    return [cells[place::width] for place in range(width)]


def records_of(kind: type[Record], *columns: Iterable[Any]) -> Iterator[Record]:
    """Turn columns into named tuples, without the call of a Python function that their constructor makes."""
    assert len(columns) == len(kind._fields)  # type: ignore[attr-defined]
    return map(tuple.__new__, repeat(kind), zip(*columns, strict=False))


def as_decimals(column: Sequence[Any], places: int) -> Sequence[Any]:
    """What the ORM gives for a figure with so many decimal places. Equal values become one object."""
    distinct = set(column) - {None}
    if connection.vendor == "sqlite":
        step, exact = Decimal(f"1e-{places}"), _STORED.create_decimal_from_float
        known = {value: _STORED.quantize(exact(value), step) for value in distinct}
    else:
        known = dict(zip(distinct, map(Decimal, distinct), strict=True))
    return list(map(known.get, column))


def insert_rows(
    model: type[models.Model], columns: Sequence[str], rows: Iterable[Sequence[Any]], key: Sequence[str] = ()
) -> None:
    """Insert rows whose dates are ISO strings. With a `key`, unique among them, a row that exists is updated.
    Leave it out for rows that are known to be new: PostgreSQL then takes them by COPY, several times as fast.
    """
    quote, width = connection.ops.quote_name, len(columns)
    target = f"{quote(model._meta.db_table)} ({', '.join(map(quote, columns))})"
    if connection.vendor == "postgresql" and not key:
        _copy(target, iter(rows))
        forget(model)
        return
    start = f"INSERT INTO {target} VALUES "
    changes = ", ".join(f"{quote(name)} = excluded.{quote(name)}" for name in columns if name not in key)
    end = f" ON CONFLICT ({', '.join(map(quote, key))}) DO UPDATE SET {changes}" if key else ""

    @cache
    def statement(count: int) -> str:
        return start + ", ".join([f"({', '.join(['%s'] * width)})"] * count) + end

    cells, size = chain.from_iterable(rows), _VALUES_IN_A_STATEMENT // width * width
    with connection.cursor() as cursor:
        while batch := list(islice(cells, size * _STATEMENTS_IN_A_BATCH)):
            whole, rest = divmod(len(batch), size)
            if whole:
                parts = [batch[place * size : (place + 1) * size] for place in range(whole)]
                cursor.executemany(statement(size // width), parts)
            if rest:
                cursor.execute(statement(rest // width), batch[-rest:])


def _copy(target: str, rows: Iterator[Sequence[Any]]) -> None:
    # Each batch is made first, since the connection can answer no query during a COPY.
    while batch := list(islice(rows, _ROWS_IN_A_COPY)):
        connection.validate_no_broken_transaction()
        with (
            connection.wrap_database_errors,
            connection.cursor() as cursor,
            cursor.copy(f"COPY {target} FROM STDIN") as copy,
        ):
            for row in batch:
                copy.write_row(row)
