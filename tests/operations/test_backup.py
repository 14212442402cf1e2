import hashlib
import os
import shlex
import sqlite3
import stat
import sys
from contextlib import closing
from pathlib import Path

import psycopg
import pytest
from django.db import connection

from notices.models import Document
from tests.operations import manual
from tests.support import servers


@pytest.fixture
def terminal(tmp_path):
    """Runs a script with `exdate` and PostgreSQL's programs on the path."""
    command = tmp_path / "bin" / "exdate"
    command.parent.mkdir()
    command.write_text(f'#!/bin/sh\nexec {shlex.join([sys.executable, str(servers.ROOT / "manage.py")])} "$@"\n')
    command.chmod(0o755)
    folders = [command.parent, os.environ["PATH"]]
    if connection.vendor == "postgresql":
        folders.insert(1, Path(servers._postgresql_program("pg_dump")).parent)
    fixed = {"PATH": os.pathsep.join(map(str, folders)), "BACKUP": str(tmp_path / "my backup")}
    return lambda script, **more: manual.shell(script, servers.environment(tmp_path / "old", **fixed, **more), tmp_path)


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
        source, target = f"{server}/{live['NAME']}", {"NEW_URL": f"{server}/restored"}
        connection.cursor().execute("CREATE DATABASE restored")

    terminal(backup, DATABASE_URL=source)
    assert "All is in order. Notices checked: 2." in terminal(restore + "exdate export_notices archive", **target)

    archive = {file.name: hashlib.sha256(file.read_bytes()).hexdigest() for file in (tmp_path / "archive").iterdir()}
    assert archive == dict(Document.objects.values_list("name", "sha256"))
    if connection.vendor == "sqlite":
        assert (tmp_path / "new" / "secret-key").read_text() == (tmp_path / "old" / "secret-key").read_text()
        assert stat.S_IMODE((tmp_path / "new").stat().st_mode) == 0o700
        restored = sqlite3.connect(tmp_path / "new" / "exdate.sqlite3")
    else:
        restored = psycopg.connect(target["NEW_URL"])
    with closing(restored), pytest.raises((sqlite3.IntegrityError, psycopg.IntegrityError), match="permanent"):
        restored.execute("DELETE FROM notices_document")


@pytest.mark.parametrize(("name", "cause"), [("taken", "exists already"), ("new", "holds no data")])
def test_a_backup_neither_replaces_a_folder_nor_copies_the_wrong_database(tmp_path, name, cause):
    (tmp_path / "taken").mkdir()
    done = servers.manage(tmp_path / "mistyped", "backup", tmp_path / name)
    assert (done.returncode, cause in done.stderr) == (1, True)
    assert sorted(path.name for path in tmp_path.iterdir()) == ["mistyped", "taken"]
