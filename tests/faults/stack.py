"""Exdate as it runs in production: gunicorn, a worker for each queue and beat, on PostgreSQL and Redis."""

import re
import signal
import sys
from contextlib import ExitStack, contextmanager

import psycopg
from django.core.management import call_command
from django.db import connection

from tests.support import servers

CELERY = ("celery", "-A", "config")


@contextmanager
def own_database():
    """An empty database on a server that may be restarted. The test's own queries go there too."""
    before = dict(connection.settings_dict)
    with servers.postgresql() as server:
        connection.close()
        connection.settings_dict.update(PORT=server.port, NAME="postgres")
        try:
            call_command("migrate", verbosity=0)
            yield server
        finally:
            connection.close()
            connection.settings_dict.update(before)


class Hold:
    """Stops whoever writes to a table, so that a fault can strike at a known point inside a job."""

    def __init__(self, url, table):
        self.url, self.table = url, table

    def __enter__(self):
        # The limit ends a hold that the test itself has run into.
        self.holder = psycopg.connect(self.url, options="-c idle_in_transaction_session_timeout=120s")
        self.holder.execute(f"LOCK TABLE {self.table} IN SHARE MODE")
        return self

    def __exit__(self, *_):
        self.holder.close()

    def caught(self):
        waiting = "SELECT count(*) FROM pg_locks WHERE relation = %s::regclass AND NOT granted"
        return self.holder.execute(waiting, [self.table]).fetchone()[0]

    def wait(self, count=1):
        servers.wait_until(lambda: self.caught() >= count, f"{count} are about to write to {self.table}")


class Stack(ExitStack):
    """`programs` can each be killed and started again. Each has a folder of its own, as on another machine."""

    SECRET_KEY = "the same on every machine"

    def __init__(self, folder, database, mail_server, **settings):
        super().__init__()
        self.folder, self.database, self.mail_server = folder, database, mail_server
        self.settings = settings
        self.redis = servers.redis_server()
        port = servers.free_port()
        self.url = f"http://127.0.0.1:{port}"
        gunicorn = ("gunicorn", "config.wsgi", "--bind", f"127.0.0.1:{port}", "--workers=2", "--threads=2")
        self.web = self.program("web", *gunicorn, "--preload", is_ready=lambda: servers.is_listening(port))
        self.worker = self.program("worker", *CELERY, "worker", "-Q", "celery", "-c", "2", "-n", "worker")
        self.renderer = self.program("renderer", *CELERY, "worker", "-Q", "pdf", "-c", "2", "-n", "renderer")
        self.beat = self.program("beat", *CELERY, "beat", "--loglevel=info")
        self.programs = (self.worker, self.renderer, self.beat, self.web)

    def program(self, name, *command, machine=None, is_ready=None, **settings):
        home = self.folder / (machine or name)
        home.mkdir(exist_ok=True)
        settings = {
            "DATABASE_URL": self.database.url,
            "REDIS_URL": self.redis.url,
            "EMAIL_URL": self.mail_server.url,
            "EXDATE_SECRET_KEY": self.SECRET_KEY,
            "EXDATE_SWEEP_SECONDS": "1",
            "EXDATE_LOG_LEVEL": "DEBUG",
            "PYTHONPATH": str(servers.ROOT),
            "HOME": str(home),
            "PGAPPNAME": name,
            **self.settings,
            **settings,
        }
        log = self.folder / f"{name}.log"
        output = self.enter_context(log.open("a"))
        options = {"env": servers.environment(home, **settings), "cwd": home, "stdout": output, "stderr": output}
        program = servers.Process([sys.executable, "-m", *command], is_ready, stop=signal.SIGKILL, **options)
        program.log = log
        self.callback(program.kill)
        return program

    def start(self):
        """Whatever is not running."""
        for process in (self.database, self.redis, *self.programs):
            process.start()

    def __exit__(self, *details):
        self.redis.kill()
        return super().__exit__(*details)

    def hold(self, table):
        return Hold(self.database.url, table)

    def restart_database(self):
        """Without a clean shutdown, so that it has to recover from its log."""
        self.database.stop(signal.SIGQUIT)
        connection.close()
        self.database.start()


def logged(program, words, event):
    """The ids of the processes that logged these words about the event, one for each line."""
    line = rf"(\d+) notices\S+ {re.escape(words)}.*\[event={event.event_id} "
    return [int(process) for process in re.findall(line, program.log.read_text())]
