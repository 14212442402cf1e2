import http.client
import json
import sqlite3
import subprocess
import sys
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, closing
from datetime import timedelta
from functools import partial

import pytest

from tests.notices.api.conftest import caller  # noqa: F401
from tests.support import servers


def status(port, token):
    with closing(http.client.HTTPConnection("127.0.0.1", port, timeout=40)) as connection:
        connection.request("GET", "/api/v1/markets/", headers={"Authorization": f"Bearer {token}"})
        return connection.getresponse().status


@pytest.mark.system
@pytest.mark.parametrize("database", ["sqlite", "postgresql"])
def test_parallel_requests_to_several_processes_pass_exactly_up_to_the_limit(database, tmp_path):
    with ExitStack() as stack:
        url = stack.enter_context(servers.postgresql()).url if database == "postgresql" else ""
        env = servers.environment(tmp_path, DATABASE_URL=url, EXDATE_API_RATE="20/hour")
        options, port = {"cwd": servers.ROOT, "env": env}, servers.free_port()
        tokens = json.loads(subprocess.check_output([sys.executable, "-m", "tests.limits.site"], **options))
        gunicorn = [sys.executable, "-m", "gunicorn", "config.wsgi", f"--bind=127.0.0.1:{port}", "--preload"]
        gunicorn += ["--workers=3", "--threads=6"]
        stack.enter_context(servers.Process(gunicorn, partial(servers.is_listening, port), **options))
        if database == "sqlite":  # as during a long import: no read may wait for this
            writer = stack.enter_context(closing(sqlite3.connect(tmp_path / "exdate.sqlite3", isolation_level=None)))
            writer.execute("BEGIN IMMEDIATE")
        with ThreadPoolExecutor(40) as pool:
            assert Counter(pool.map(partial(status, port), [tokens["member"]] * 80)) == {200: 20, 429: 60}
        assert status(port, tokens["colleague"]) == 200


def test_a_request_counts_for_one_period_and_a_refused_one_not_at_all(desk, caller, settings):  # noqa: F811
    settings.API_RATE = "2/minute"
    analyst, start, answers = caller(desk.analyst), desk.now, []
    for seconds in (0, 40, 50, 59, 60, 61, 100):
        desk.now = start + timedelta(seconds=seconds)
        response = analyst.send("get", "markets/")
        answers.append(response.get("Retry-After", response.status_code))
    assert answers == [200, 200, "10", "1", 200, "39", 200]
