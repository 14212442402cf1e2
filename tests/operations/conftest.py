import os
import shlex
import sys
from pathlib import Path

import pytest
from django.db import connection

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
