"""Running a benchmark's steps on SQLite and on PostgreSQL, and writing rows with the bare driver."""

import os
import subprocess
import sys
import tempfile

from django.db import connection, transaction

from tests.support.servers import ROOT, environment, postgresql


def each_database():
    """The name of each, and the environment for a process that uses it. The database is new and empty."""
    with tempfile.TemporaryDirectory(prefix="exdate-bench-") as folder:
        yield "SQLite", environment(folder)
    with tempfile.TemporaryDirectory(prefix="exdate-bench-") as folder, postgresql() as server:
        yield "PostgreSQL", environment(folder, DATABASE_URL=server.url)


def in_a_process(env, function, *arguments):
    """Call a function, given by its dotted name, with Django set up. Gives back what it prints, as numbers."""
    module, _, name = function.rpartition(".")
    code = f"import django; django.setup(); from {module} import {name}; {name}(*{arguments!r})"
    done = subprocess.run([sys.executable, "-c", code], cwd=ROOT, env=env, stdout=subprocess.PIPE, check=True)
    return [float(word) for word in done.stdout.split()]


def peak_megabytes(env, *arguments):
    """Of a `manage.py` command. Call it from a small process, as a child starts with its parent's peak."""
    command = [sys.executable, ROOT / "manage.py", *map(str, arguments)]
    with tempfile.TemporaryFile("w+") as output:
        process = subprocess.Popen(command, env=env, stdout=output, stderr=output)
        _, status, usage = os.wait4(process.pid, 0)
        process.returncode = os.waitstatus_to_exitcode(status)
        output.seek(0)
        assert process.returncode == 0, output.read()
    return usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024) / 1e6


def write_with_the_driver(model, columns, rows):
    """One statement and one commit, by the driver's quickest way: COPY on PostgreSQL, `executemany` on SQLite."""
    target = f"{model._meta.db_table} ({', '.join(columns)})"
    with transaction.atomic():
        cursor = connection.connection.cursor()
        if connection.vendor == "sqlite":
            cursor.executemany(f"INSERT INTO {target} VALUES ({', '.join('?' * len(columns))})", rows)
            return
        with cursor.copy(f"COPY {target} FROM STDIN") as copy:
            for row in rows:
                copy.write_row(row)
