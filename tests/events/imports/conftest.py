import pytest
import time_machine
from django.core.files.uploadedfile import SimpleUploadedFile

from events.services.imports import GivenFile, import_file, preview_import
from tests.events.imports.december import set_up
from tests.support.desk import day
from tests.support.stages import staged


@pytest.fixture
def load(desk):
    def run(kind, content, on=None, by=None, **more):
        content = content.encode() if isinstance(content, str) else content
        job = import_file(file=GivenFile(kind, "file.csv", content, day=on and day(on)), **more, **desk.acting(by))
        return tuple(job.counts[outcome] for outcome in ("added", "changed", "left"))

    return run


@pytest.fixture
def december(desk):
    staged("december", "desk", lambda: set_up(desk), desk)
    return desk


@pytest.fixture
def preview(december):
    def run(kind, content, on="2026-12-21", **more):
        content = content.encode() if isinstance(content, str) else content
        return preview_import(file=GivenFile(kind, "file", content, day=on and day(on), **more), **december.acting())

    return run


@pytest.fixture
def doubts(preview):
    """What must be confirmed in a file that has no errors."""

    def run(*arguments, **more):
        job = preview(*arguments, **more)
        assert job.table.problems == []
        return "\n".join(map(str, job.doubts))

    return run


@pytest.fixture
def browser(desk, entered):
    return desk.browser(desk.analyst)


@pytest.fixture
def upload(desk, browser):
    def post(kind, content, **more):
        data = {"kind": kind, "file": SimpleUploadedFile("list.csv", content.encode()), "day": "2015-04-14", **more}
        return browser.post("/admin/contracts/import/add/", data)["Location"]

    with time_machine.travel(desk.now):
        yield post
