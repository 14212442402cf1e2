"""The built wheel in an empty environment. It needs the package index, so only `make test-all` names this file."""

import json
import os
import re
import shutil
import subprocess
import sys
from contextlib import ExitStack, contextmanager
from http.client import HTTPConnection
from pathlib import Path

import pytest
from pypdf import PdfReader

from tests.operations import manual
from tests.support import servers
from tests.support.reading import pdf_text
from tests.support.servers import ROOT

PACKAGES = ("config", "contracts", "events", "notices", "templates")


@pytest.fixture(scope="module")
def installed(tmp_path_factory):
    """Built from a copy, because setuptools leaves files behind and packs those of an earlier build."""
    folder = tmp_path_factory.mktemp("wheel")
    for name in PACKAGES:
        shutil.copytree(ROOT / name, folder / "source" / name, ignore=shutil.ignore_patterns("__pycache__", ".*"))
    for name in ("pyproject.toml", "README.md"):
        shutil.copy(ROOT / name, folder / "source")
    pip, python = [sys.executable, "-m", "pip", "--quiet"], folder / "env" / "bin" / "python"
    subprocess.run([*pip, "wheel", "--no-deps", "./source"], cwd=folder, check=True)
    subprocess.run([sys.executable, "-m", "venv", "--without-pip", folder / "env"], check=True)
    (wheel,) = folder.glob("*.whl")
    pins = ["--constraint", ROOT / "requirements" / "base.txt"]
    subprocess.run([*pip, "--python", python, "install", "--no-compile", *pins, wheel], check=True)
    yield folder
    shutil.rmtree(folder)


@pytest.fixture
def env(installed, tmp_path):
    """A new user's environment, which knows nothing of the checkout."""
    kept = {name: value for name, value in os.environ.items() if name.startswith(("LANG", "LC_", "DYLD_"))}
    return {**kept, "HOME": str(tmp_path), "PATH": f"{installed / 'env' / 'bin'}{os.pathsep}{os.defpath}"}


@contextmanager
def started(line, env):
    with servers.running(["bash", "-c", f"exec {line}"], env=env, cwd=env["HOME"]) as process:
        yield process


def get(port, path, **headers):
    connection = HTTPConnection("127.0.0.1", port, timeout=60)
    try:
        connection.request("GET", path, headers={name.replace("_", "-"): value for name, value in headers.items()})
        response = connection.getresponse()
        return response.status, response.read()
    finally:
        connection.close()


def wait_until_healthy(port, processes):
    def is_healthy():
        assert [process.args for process in processes if process.poll() is not None] == []
        return servers.is_listening(port) and json.loads(get(port, "/health/")[1])["status"] == "ok"

    servers.wait_until(is_healthy, "the health check passes")


def test_every_file_of_the_product_is_installed(installed):
    (site,) = installed.glob("env/lib/*/site-packages")
    source = installed / "source"
    files = [path.relative_to(source) for name in PACKAGES for path in (source / name).rglob("*") if path.is_file()]
    assert Path("templates/pdf/notice.html") in files
    assert [file for file in files if file.suffix != ".po" and not (site / file).exists()] == []


def test_old_names_work_from_the_wheel(env, tmp_path):
    program = "from events.inputs import gather; import events.wording as old; print(gather.__module__, old.__name__)"
    said = manual.shell(f"exdate shell --no-imports --command '{program}'", env, tmp_path)
    assert said.split() == ["events.inputs.gathering", "events.results.wording"]


def test_the_demo_is_loaded_exported_and_served(env, tmp_path):
    manual.shell("exdate demo; exdate export_notices archive", env, tmp_path)
    assert (tmp_path / ".local" / "share" / "exdate" / "exdate.sqlite3").exists()
    circular = min((tmp_path / "archive").glob("FRA-*.pdf"))
    assert "Seite 1 von" in pdf_text(circular.read_bytes())
    fonts = PdfReader(circular).pages[0]["/Resources"]["/Font"].values()
    assert {font.get_object()["/BaseFont"].partition("+")[2] for font in fonts} == {"Plex", "Plex-Bold"}

    port = servers.free_port()
    with started("exdate serve", {**env, "PORT": str(port), "EXDATE_PUBLIC_NOTICES": "true"}) as server:
        wait_until_healthy(port, [server])
        status, page = get(port, "/notices/", Accept_Language="de")
        assert (status, "Mitteilungen" in page.decode()) == (200, True)
        linked = re.findall(r'"(/static/[^"]+)"', (page + get(port, "/api/v1/docs/")[1]).decode())
        assert "/static/exdate/base.css" in linked
        for path in (*linked, "/static/exdate/fonts/IBMPlexSans-Regular.woff", "/static/admin/css/base.css"):
            assert get(port, path)[0] == 200, path


def test_production_starts_from_an_empty_database_by_the_manual(env, tmp_path):
    port, proxy = servers.free_port(), {"Host": "notices.example", "X_Forwarded_Proto": "https"}
    with servers.postgresql() as database, servers.redis() as broker, ExitStack() as stack:
        env.update(
            DATABASE_URL=database.url,
            REDIS_URL=broker,
            EXDATE_SECRET_KEY=os.urandom(32).hex(),
            EXDATE_ALLOWED_HOSTS="notices.example",
            EXDATE_PROXIES="1",
            EXDATE_SWEEP_SECONDS="2",
        )
        said = manual.shell(manual.commands("An empty database")[0], env, tmp_path)
        assert ("Log in as administrator" in said, said.count("Added ")) == (True, 3)
        assert "All is in order" in manual.shell(manual.commands("Upgrading")[0], env, tmp_path)

        lines = manual.commands("Processes")[0].replace(":8000", f":{port}").splitlines()
        processes = [stack.enter_context(started(line, env)) for line in lines]
        wait_until_healthy(port, processes)
        for path in ("/accounts/login/", "/static/exdate/base.css"):
            assert get(port, path, **proxy)[0] == 200, path
        for process in processes:
            process.terminate()
