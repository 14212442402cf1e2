import hashlib
import sqlite3
import stat
from contextlib import closing

import psycopg
import pytest
from django.db import connection

from notices.models import Document
from notices.verification import verify
from tests.operations import manual
from tests.support import servers


def test_a_backup_taken_and_restored_by_the_manual_is_whole_and_still_guarded(
    committing, published, terminal, tmp_path
):
    """The test's own connection stays open, as a running Exdate's would."""
    live = connection.settings_dict
    if connection.vendor == "sqlite":
        backup, restore = manual.commands("SQLite")
        source, target = f"sqlite:///{live['NAME']}", {"NEW_DIR": str(tmp_path / "new")}
    else:
        backup, restore = manual.commands("PostgreSQL")
        server = f"postgresql://exdate@127.0.0.1:{live['PORT']}"
        source, target = f"{server}/{live['NAME']}", {"NEW_URL": f"{server}/restored".replace("exdate@", "plain@")}
        # As at most hosts: Exdate's role is no superuser, and one has added the extension for it.
        connection.cursor().execute("CREATE ROLE plain LOGIN")
        connection.cursor().execute("CREATE DATABASE restored OWNER plain")
        with psycopg.connect(f"{server}/restored") as superuser:
            superuser.execute("CREATE EXTENSION pg_trgm")

    terminal(backup, DATABASE_URL=source)
    said = terminal(restore + "exdate export_notices archive", **target)
    assert "All is in order. Notices checked: 2." in said
    assert f"Digest: {verify().digest}" in said

    archive = {file.name: hashlib.sha256(file.read_bytes()).hexdigest() for file in (tmp_path / "archive").iterdir()}
    assert archive == dict(Document.objects.values_list("name", "sha256"))
    if connection.vendor == "sqlite":
        assert (tmp_path / "new" / "secret-key").read_text() == (tmp_path / "old" / "secret-key").read_text()
        assert stat.S_IMODE((tmp_path / "new").stat().st_mode) == 0o700
        restored = sqlite3.connect(tmp_path / "new" / "exdate.sqlite3")
    else:
        restored = psycopg.connect(target["NEW_URL"])
        assert restored.execute("SELECT 1 FROM pg_stats WHERE tablename = 'contracts_series'").fetchone()
    with closing(restored), pytest.raises((sqlite3.IntegrityError, psycopg.IntegrityError), match="permanent"):
        restored.execute("DELETE FROM notices_document")


@pytest.mark.parametrize(("name", "cause"), [("taken", "exists already"), ("new", "holds no data")])
def test_a_backup_neither_replaces_a_folder_nor_copies_the_wrong_database(tmp_path, name, cause):
    (tmp_path / "taken").mkdir()
    done = servers.manage(tmp_path / "mistyped", "backup", tmp_path / name)
    assert (done.returncode, cause in done.stderr) == (1, True)
    assert sorted(path.name for path in tmp_path.iterdir()) == ["mistyped", "taken"]
