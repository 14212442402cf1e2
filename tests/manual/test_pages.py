"""The manual is whole: its links lead somewhere, and its tables leave nothing out."""

import re

from django.core.management import get_commands

from tests.operations import manual
from tests.support.servers import ROOT

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
APPS = ("config", "contracts", "events", "notices")


def prose(page):
    return re.sub(r"```.*?```", "", page.read_text(), flags=re.DOTALL)


def links(page):
    """Each as the file that it leads to, and its anchor."""
    for address in re.findall(r"\]\((?!https?:)([^)\s]+)\)", prose(page)):
        name, _, anchor = address.partition("#")
        yield (page.parent / name if name else page), anchor


def anchors(page):
    headings = re.findall(r"^#+ (.*)", prose(page), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


def test_every_link_leads_to_a_file_and_a_heading_that_exist():
    broken = [
        f"{page.name}: {target.name}#{anchor}"
        for page in PAGES
        for target, anchor in links(page)
        if not target.exists() or (anchor and anchor not in anchors(target))
    ]
    assert broken == []


def test_the_readme_leads_to_every_page():
    readme, *others = PAGES
    assert set(others) <= {target for target, _anchor in links(readme)}


def test_the_map_names_every_folder():
    named = set(re.findall(r"(\w+)/", manual.page("architecture.md").partition("## The folders")[2].split("\n## ")[0]))
    folders = {marker.parent.name for app in APPS for marker in (ROOT / app).rglob("__init__.py")}
    assert folders - named == {"migrations", "en"}


def test_the_tables_of_commands_have_every_command_and_target():
    page = manual.page("commands.md")
    own = {name for name, app in get_commands().items() if app in APPS}
    assert set(re.findall(r"`exdate (\w+)", page)) == own | {"migrate"}
    targets = re.search(r"^\.PHONY: (.*)", (ROOT / "Makefile").read_text(), re.MULTILINE)[1].split()
    assert set(re.findall(r"`make ([\w-]+)", page)) == set(targets)
