"""What the code reads and imports, against what the manual and the package declare."""

import ast
import re
import sys
import tomllib
from importlib.metadata import packages_distributions

from django.conf import settings

from config.environment import declared
from tests.operations import manual
from tests.support.servers import ROOT

PACKAGES = {"config", "contracts", "events", "notices"}
SOURCES = [path.read_text() for package in PACKAGES for path in (ROOT / package).rglob("*.py")]


def test_the_manual_gives_each_setting_as_it_is_declared():
    rows = [line for line in manual.section("Settings").splitlines() if line.startswith("| `")]
    assert rows == [variable.manual_row() for variable in declared.ALL]


def test_no_setting_is_read_without_being_declared():
    reading = r'(?:\benv(?:\.\w+)?\(|environ\.get\(|environ\[|getenv\()\s*["\']([A-Z_]+)'
    assert {name for source in SOURCES for name in re.findall(reading, source)} == {"XDG_DATA_HOME"}  # in a default


def test_the_units_start_the_processes_that_the_manual_lists():
    started = {
        line.replace("%i", queue).replace("%%", "%")
        for unit in manual.files("systemd.md").values()
        for line in re.findall("^ExecStart=/opt/exdate/bin/(.*)", unit, re.MULTILINE)
        for queue in settings.CELERY_TASK_QUEUES.keys() - {"mail"}  # which only `serve` has
    }
    assert started == set(manual.commands("Processes")[0].splitlines())


def imports(source):
    for node in ast.walk(ast.parse(source)):
        if isinstance(node, ast.Import):
            yield from (alias.name.partition(".")[0] for alias in node.names)
        elif isinstance(node, ast.ImportFrom) and not node.level:
            yield node.module.partition(".")[0]


def project_name(requirement):
    return re.match(r"[\w.-]+", requirement)[0].lower().replace("_", "-")


def test_every_import_is_a_declared_dependency():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]
    extras = project["optional-dependencies"]
    named = set(map(project_name, project["dependencies"] + extras["sftp"] + extras["sso"]))
    imported = {name for source in SOURCES for name in imports(source)} - PACKAGES - sys.stdlib_module_names
    providers = packages_distributions()
    assert "django" in imported
    assert [name for name in imported if named.isdisjoint(map(project_name, providers.get(name, [])))] == []
