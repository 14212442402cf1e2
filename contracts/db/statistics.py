"""Keeping the query planner's statistics in step with the tables. Autovacuum takes its time, and SQLite has none."""

from django.apps import apps
from django.db import connection
from django.db.backends.utils import CursorWrapper

_GROWTH = 1.1  # as autovacuum's default: a tenth more rows


def analyse_grown_tables() -> None:
    """Of reference data, prices and positions. An empty table is left out, or it would be planned for as empty."""
    tables = [model._meta.db_table for model in apps.get_app_config("contracts").get_models()]
    on_sqlite = connection.vendor == "sqlite"
    # A table that is locked is being analysed or vacuumed already.
    analyse = "ANALYZE" if on_sqlite else "ANALYZE (SKIP_LOCKED)"
    with connection.cursor() as cursor:
        sizes = _rows(cursor, tables) if on_sqlite else _pages(cursor, tables)
        for table, analysed, present in sizes:
            if present > analysed * _GROWTH:
                cursor.execute(f"{analyse} {connection.ops.quote_name(table)}")


def _pages(cursor: CursorWrapper, tables: list[str]) -> list[tuple[str, int, int]]:
    """Each table's size when it was last analysed, and now. VACUUM and CREATE INDEX note a size but no statistics."""
    cursor.execute(
        """
        SELECT relname,
               CASE WHEN EXISTS (SELECT FROM pg_stats WHERE tablename = relname AND schemaname = current_schema())
                    THEN relpages ELSE 0 END,
               pg_relation_size(oid) / current_setting('block_size')::int
        FROM pg_class WHERE relname = ANY(%s) AND pg_table_is_visible(oid)
        """,
        [tables],
    )
    return cursor.fetchall()


def _rows(cursor: CursorWrapper, tables: list[str]) -> list[tuple[str, int, int]]:
    analysed: dict[str, int] = {}
    if cursor.execute("SELECT 1 FROM sqlite_master WHERE name = 'sqlite_stat1'").fetchone():
        # Each `stat` begins with the number of rows.
        analysed = dict(cursor.execute("SELECT tbl, max(CAST(stat AS INTEGER)) FROM sqlite_stat1 GROUP BY tbl"))
    sizes = []
    for table in tables:
        (present,) = cursor.execute(f"SELECT count(*) FROM {connection.ops.quote_name(table)}").fetchone()
        sizes.append((table, analysed.get(table, 0), present))
    return sizes
