"""The other ways to lose a permanent row, tried from a plain client that knows nothing of Exdate."""

import sqlite3
from contextlib import closing

import psycopg
import pytest
from django.apps import apps
from django.core.management import CommandError, call_command
from django.db import connection

from contracts.db import triggers
from notices.models import DraftPdf, Notice
from notices.verification import findings, verify
from tests.notices.cash.conftest import firms, ledger  # noqa: F401

# ruff: noqa: F811

GUARDED = [model for model in apps.get_models() if hasattr(model, "guards")]
PERMANENT = [model for model in GUARDED if model is not DraftPdf]  # a draft cannot be edited, but is thrown away
GUARD = "notices_document_guard_0"


def plain_client():
    live = connection.settings_dict
    if connection.vendor == "sqlite":
        return closing(sqlite3.connect(live["NAME"], isolation_level=None))
    return psycopg.connect(f"postgresql://exdate@127.0.0.1:{live['PORT']}/{live['NAME']}", autocommit=True)


def sqlite_attempts():
    for model in PERMANENT:
        if model.objects.exists():
            table = model._meta.db_table
            yield f"REPLACE INTO {table} SELECT * FROM {table}"
            yield f"INSERT OR REPLACE INTO {table} SELECT * FROM {table}"
    yield "UPDATE notices_notice SET rowid = rowid + 100"
    # A new row that takes only another of the unique keys.
    yield (
        "REPLACE INTO notices_document (notice_id, kind, name, content, sha256) "
        "SELECT notice_id, kind, name, 'forged', sha256 FROM notices_document"
    )
    for column in ("id", "sequence", "revision_id"):
        yield (
            f"UPDATE OR REPLACE notices_notice SET {column} = "
            f"(SELECT {column} FROM notices_notice WHERE state = 'published') WHERE state = 'submitted'"
        )


def postgresql_attempts():
    yield from (f"TRUNCATE {model._meta.db_table} CASCADE" for model in PERMANENT)
    yield "TRUNCATE notices_document"
    yield "TRUNCATE contracts_company CASCADE"
    yield "MERGE INTO notices_document USING (SELECT 1) AS one ON true WHEN MATCHED THEN DELETE"
    for statement in (
        "DELETE FROM notices_document",
        "TRUNCATE notices_document",
        "UPDATE notices_revision SET id = id",
    ):
        yield f"SET session_replication_role = replica; {statement}"


def test_no_statement_of_another_client_replaces_or_empties_what_is_permanent(committing, ledger):
    ledger.publish().draft_correction("20.00")
    if (pending := Notice.objects.pending().get()).state == "draft":
        ledger.desk.submit(pending)
    before = verify()
    attempts = [
        *(sqlite_attempts() if connection.vendor == "sqlite" else postgresql_attempts()),
        "INSERT INTO contracts_auditentry SELECT * FROM contracts_auditentry WHERE true "
        "ON CONFLICT (id) DO UPDATE SET summary = 'Nothing happened'",
        "UPDATE notices_notice SET id = id + 100 WHERE state = 'published'",
        "UPDATE notices_notice SET state = 'superseded', sequence = sequence + 100 WHERE state = 'published'",
    ]
    with plain_client() as client:
        for statement in attempts:
            with pytest.raises(
                (sqlite3.IntegrityError, psycopg.IntegrityError), match=r"permanent|never|cannot be|is kept|stays"
            ):
                client.execute(statement)
    assert (verify(), before.findings) == (before, [])


def test_every_partial_key_of_a_guarded_table_holds_only_among_pending_records():
    """The triggers against REPLACE leave these out, so a new one needs a thought."""
    partial = {
        constraint.name
        for model in GUARDED
        for constraint in model._meta.constraints
        if hasattr(constraint, "fields") and constraint.condition
    }
    assert partial == {"one_pending_notice_of_a_kind", "one_open_restatement"}


@pytest.mark.parametrize(
    ("command", "cause"),
    [
        (["flush", "--no-input"], "does not empty its database"),
        (["loaddata", "notices.json"], "loads no fixtures"),
        (["migrate", "notices", "zero", "--verbosity=0"], "would erase permanent records"),
    ],
)
def test_django_s_own_commands_erase_nothing(published, command, cause):
    with pytest.raises(CommandError, match=cause):
        call_command(*command)
    assert (Notice.objects.issued().count(), findings()) == (2, [])


def sqlite_weakenings():
    with connection.cursor() as cursor:
        (own,) = cursor.execute("SELECT sql FROM sqlite_master WHERE name = %s", [GUARD]).fetchone()
    drop = f"DROP TRIGGER {GUARD}"
    yield "is missing", [drop, own.replace("ON notices_document", "ON notices_draftpdf")]
    yield "is not the one", [drop, own.replace("1 = 1", "1 = 0")]
    yield "is not the one", [drop, own.replace("BEFORE UPDATE", "BEFORE UPDATE OF name")]
    yield "is not the one", [drop, f"CREATE TRIGGER {GUARD} BEFORE UPDATE ON notices_document BEGIN SELECT 1; END"]


def postgresql_weakenings():
    for switch in ("DISABLE", "ENABLE REPLICA", "ENABLE"):
        yield "is switched off", [f"ALTER TABLE notices_document {switch} TRIGGER {GUARD}"]
    drop, own = f"DROP TRIGGER {GUARD} ON notices_document", f"EXECUTE FUNCTION {GUARD}()"
    yield "is missing", [drop, f"CREATE TRIGGER {GUARD} BEFORE UPDATE ON notices_draftpdf FOR EACH ROW {own}"]
    for other in (
        f"UPDATE ON notices_document FOR EACH ROW WHEN (false) {own}",
        f"UPDATE OF name ON notices_document FOR EACH ROW {own}",
        f"INSERT ON notices_document FOR EACH ROW {own}",
        "UPDATE ON notices_document FOR EACH ROW EXECUTE FUNCTION suppress_redundant_updates_trigger()",
    ):
        always = f"ALTER TABLE notices_document ENABLE ALWAYS TRIGGER {GUARD}"
        yield "is not the one", [drop, f"CREATE TRIGGER {GUARD} BEFORE {other}", always]
    harmless = "RETURNS trigger LANGUAGE plpgsql SET search_path = pg_catalog AS 'BEGIN RETURN NEW; END'"
    yield "is not the one", [f"CREATE OR REPLACE FUNCTION {GUARD}() {harmless}"]


def test_a_trigger_that_does_not_guard_its_table_is_named_and_put_back(db):
    for fault, statements in list(sqlite_weakenings() if connection.vendor == "sqlite" else postgresql_weakenings()):
        for statement in statements:
            connection.cursor().execute(statement)
        (finding,) = findings()
        assert finding.startswith(f"The trigger {GUARD} {fault}")
        assert triggers.missing() == [GUARD]
        triggers.install()
    assert findings() == []
