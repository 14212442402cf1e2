from django.db import connection

from contracts.models import Series
from events.services.imports import GivenFile, import_file


def planned_rows(table):
    """How many rows the planner's statistics say that the table has. None without statistics."""
    with connection.cursor() as cursor:
        if connection.vendor == "postgresql":
            cursor.execute(
                "SELECT reltuples FROM pg_class JOIN pg_stats ON tablename = relname WHERE relname = %s", [table]
            )
        elif cursor.execute("SELECT 1 FROM sqlite_master WHERE name = 'sqlite_stat1'").fetchone():
            cursor.execute("SELECT max(CAST(stat AS INTEGER)) FROM sqlite_stat1 WHERE tbl = %s", [table])
        return (cursor.fetchone() or [None])[0]


def test_a_large_import_analyses_the_tables_that_have_grown(desk, django_capture_on_commit_callbacks):
    desk.contract(desk.listing(), "KN1")

    def load(strikes):
        rows = "".join(f"KN1,2015-12-18,C,{strike}.00,100\n" for strike in strikes)
        file = GivenFile(
            "series", "series.csv", f"contract,expiry,type,strike,lot_size\n{rows}".encode(), day=desk.now.date()
        )
        with django_capture_on_commit_callbacks() as after_the_commit:
            import_file(file=file, confirmed=True, **desk.acting())
        for callback in after_the_commit[:1]:
            callback()

    load(range(1, 11))
    assert planned_rows("contracts_series") is None
    load(range(11, 1201))
    assert Series.objects.count() == planned_rows("contracts_series") == planned_rows("contracts_seriesterms") == 1200
    assert (planned_rows("contracts_contract"), planned_rows("contracts_position")) == (1, None)
    load(range(1201, 2401))
    assert planned_rows("contracts_series") == 2400
