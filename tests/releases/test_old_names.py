"""Every released name still works, and the product itself uses only today's."""

import ast
import subprocess
import sys
from importlib import import_module
from importlib.util import resolve_name as absolute_name
from pathlib import Path
from pkgutil import resolve_name

import pytest

import contracts.old_names
import events.old_names
import notices.old_names
from tests.support.servers import ROOT

TABLES = (contracts.old_names, events.old_names, notices.old_names)
MODULES = {old: new for table in TABLES for old, new in table.MODULES.items()}
NAMES = {old: new for table in TABLES for old, new in table.NAMES.items()}
FOLDERS = {old for old, new in MODULES.items() if new.startswith(f"{old}.")}


def test_every_function_and_class_of_a_release_is_found_under_its_name():
    lines = [line for file in Path(__file__).parent.glob("*-names.txt") for line in file.read_text().splitlines()]
    released = [(module, name) for module, names in (line.split(": ") for line in lines) for name in names.split()]
    assert len(released) > 1000
    assert [(module, name) for module, name in released if not callable(getattr(import_module(module), name))] == []


def test_an_old_name_gives_the_same_object_as_the_new_one():
    assert [old for old in MODULES.keys() - FOLDERS if import_module(old) is not import_module(MODULES[old])] == []
    assert [old for old, new in NAMES.items() if resolve_name(old) is not resolve_name(new)] == []
    assert resolve_name("events.inputs:gather") is resolve_name("events.inputs.gathering:gather")
    assert import_module("events.summary").__spec__.name == "events.results.summary"


@pytest.mark.parametrize("name", ["events.inputs:nothing", "events.calculation.checks:Nothing", "events:nothing"])
def test_a_name_that_never_existed_is_still_an_error(name):
    with pytest.raises(AttributeError, match="has no attribute"):
        resolve_name(name)


def test_an_old_name_needs_no_django_where_it_needed_none():
    program = """
import sys
sys.modules["django"] = None
from events import comparison
from events.result_tables import as_text
from events.calculation.checks import Caution
from events.calculation.dividends import third_friday
import events.series_list, contracts.roles, contracts.exchanges, notices.mail_headers
print(third_friday(2015, 6), Caution.__name__, contracts.roles.ANALYST)
"""
    done = subprocess.run([sys.executable, "-c", program], cwd=ROOT, capture_output=True, text=True)
    assert (done.stderr, done.stdout) == ("", "2015-06-19 CalculationWarning Analyst\n")


def dotted_names_in(source, package):
    """What the code imports, what it reads from an imported module, and its strings."""
    tree, imported = ast.parse(source), {}
    for node in ast.walk(tree):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            module = absolute_name("." * node.level + (node.module or ""), package)
            imported |= {alias.asname or alias.name: f"{module}.{alias.name}" for alias in node.names}
        elif isinstance(node, ast.Constant) and isinstance(node.value, str):
            yield node.value
    yield from imported.values()
    for node in ast.walk(tree):
        if isinstance(node, ast.Attribute) and isinstance(node.value, ast.Name) and node.value.id in imported:
            yield f"{imported[node.value.id]}.{node.attr}"


def old_names_in(source, package):
    single = {f"{MODULES.get(module, module)}.{name}" for module, name in (old.split(":") for old in NAMES)}
    for name in dotted_names_in(source, package):
        parent, _, last = name.rpartition(".")
        is_in_a_folder = parent in FOLDERS and not (ROOT / parent.replace(".", "/") / f"{last}.py").exists()
        if name in single or is_in_a_folder or {name, parent} & (MODULES.keys() - FOLDERS):
            yield name


def test_the_search_for_old_names_finds_each_kind():
    source = """
from ..summary import summarise
from events.inputs import gather, key_dates
from notices.background import dispatch
dispatch.soon("contracts.audit.record")
"""
    assert sorted(old_names_in(source, "events.services")) == [
        "contracts.audit.record",
        "events.inputs.gather",
        "events.summary.summarise",
        "notices.background.dispatch.soon",
    ]


def test_our_own_code_uses_no_old_name():
    files = [
        file for top in ("config", "contracts", "events", "notices", "tests") for file in (ROOT / top).rglob("*.py")
    ]
    exempt = {"old_names.py", "0001_initial.py", Path(__file__).name, "installed_wheel.py"}
    found = {
        (str(file.relative_to(ROOT)), name)
        for file in files
        if file.name not in exempt
        for name in old_names_in(file.read_text(), ".".join(file.relative_to(ROOT).parent.parts))
    }
    assert found == set()


def test_no_app_has_more_than_five_loose_modules():
    loose = {app: len(list((ROOT / app).glob("[!_]*.py"))) for app in ("contracts", "events", "notices")}
    assert {app: count for app, count in loose.items() if count > 5} == {}
