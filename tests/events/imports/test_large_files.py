"""A large file is left to a worker. Here any file of more than a few letters is large."""

import gzip
from datetime import timedelta
from decimal import Decimal

import pytest
import time_machine

from contracts.files import limits
from contracts.files.writing import write_xlsx
from contracts.models import AuditEntry, Import, Settlement, Upload, User
from contracts.progress.board import posting
from contracts.progress.reporting import report, watching
from events.imports.job import reporting_rows
from events.models import ImportTask
from events.services import import_tasks
from events.services.imports import GivenFile
from notices import tasks
from tests.support import queue
from tests.support.reading import page_text

PRICE = "contract;expiry;settle\nKN6;Jun15;7,05"


@pytest.fixture(autouse=True)
def large(monkeypatch):
    monkeypatch.setattr(limits, "LARGE_BYTES", 10)


def work():
    for task in import_tasks.pending_tasks():
        tasks.run_import(task.pk)


@pytest.fixture
def previewed(browser):
    def wait_for(url):
        waiting = browser.get(url, follow=True)
        assert (waiting.status_code, waiting["Refresh"]) == (202, "2")
        work()
        return browser.get(waiting.request["PATH_INFO"], follow=True)

    return wait_for


@pytest.fixture
def queued(browser, upload, previewed):
    """The address of an import that waits for a worker."""
    url = upload("settlements", PRICE)
    return browser.post(url, {"outline": previewed(url).context["outline"]})["Location"]


@pytest.mark.parametrize(
    "content",
    [
        PRICE,
        "contract;expiry;Prezzo\nKN6;Jun15;7,05",
        "contract;expiry;settle\nKN6;Jun15;7,051",
        "contract;expiry;settle\nKN6;Jun15;seven\nKN9;Jun15;7,05",
    ],
)
def test_a_large_file_gets_the_preview_of_a_small_one(browser, upload, previewed, monkeypatch, content):
    url = upload("settlements", content)
    by_the_worker, errors = page_text(previewed(url)), browser.get(f"{url}&errors=1").content
    monkeypatch.undo()
    at_once = page_text(browser.get(url))
    assert by_the_worker.partition("Choose another file")[2] == at_once.partition("Choose another file")[2] != ""
    assert errors == browser.get(f"{url}&errors=1").content
    assert not Settlement.objects.exists()


def test_the_import_outlives_its_page_and_is_its_owners(desk, browser, queued):
    assert "Waiting for a worker" in page_text(browser.get(queued))
    assert "Your import of list.csv is under way" in desk.home()
    assert "list.csv" not in desk.home(desk.approver)
    with posting(import_tasks.pending_tasks().get().work):
        report("Checking the rows", 1000, 250_000)
        assert "Checking the rows: 1,000 of 250,000" in page_text(browser.get(queued))
    work()
    assert "Your import of list.csv is done" in desk.home()
    assert "Imported list.csv: 1 added, 0 changed" in page_text(browser.get(queued, follow=True))
    assert "Your import" not in desk.home()
    assert (Settlement.objects.get().price, Upload.objects.count()) == (Decimal("7.05"), 0)
    assert Import.objects.get().actor == AuditEntry.objects.get(action="priced").actor == desk.analyst


def test_a_second_click_leads_to_the_import_that_is_under_way(browser, queued):
    task = ImportTask.objects.get()
    assert browser.post(task.address, {"outline": task.previewed})["Location"] == queued


def test_the_sweep_finds_an_import_whose_message_was_lost(desk, queued, django_capture_on_commit_callbacks):
    queue.purge()
    with django_capture_on_commit_callbacks(execute=True):
        tasks.sweep()
    queue.work_off(desk.now, times=2)
    assert (Import.objects.count(), Settlement.objects.count()) == (1, 1)


def test_a_worker_that_another_has_overtaken_stores_nothing(desk, queued):
    def end_it_elsewhere(headway):
        import_tasks.pending_tasks().update(state="refused")

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(import_tasks, "posting", lambda work: watching(end_it_elsewhere))
        work()
    assert (Import.objects.count(), Settlement.objects.count()) == (0, 0)


def test_an_import_that_keeps_breaking_off_stores_nothing_and_is_given_up(browser, queued):
    def die_after_the_writes(headway):
        if headway == ("Storing the rows", 1, 1):
            raise MemoryError

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(import_tasks, "posting", lambda work: watching(die_after_the_writes))
        for _ in range(3):
            with pytest.raises(MemoryError):
                work()
    work()
    assert not Settlement.objects.exists()
    assert "Nothing was imported. The work on this file broke off 3 times" in told(browser, queued)


def told(browser, address):
    """The page that follows a refusal, once the worker has made the new preview."""
    waiting = browser.get(address, follow=True)
    work()
    return page_text(browser.get(waiting.request["PATH_INFO"], follow=True))


def test_an_import_that_would_no_longer_do_what_was_shown_gives_a_new_preview(browser, queued, load):
    load("settlements", PRICE.replace("7,05", "7,06"), "2015-04-14")
    work()
    text = told(browser, queued)
    assert "no longer do what the preview showed" in text
    assert "price 7.05, open interest unknown, was price 7.06" in text
    assert Settlement.objects.get().price == Decimal("7.06")


def test_whoever_has_lost_the_role_meanwhile_imports_nothing(desk, queued):
    User.objects.filter(pk=desk.analyst.pk).update(is_active=False)
    work()
    assert (ImportTask.objects.get().state, Settlement.objects.count()) == ("refused", 0)


def test_a_file_that_waits_for_a_worker_is_not_cleared_away(desk, queued):
    with time_machine.travel(later := desk.now + timedelta(days=3)):
        import_tasks.keep_upload(name="other.csv", content=b"", actor=desk.analyst, now=later)
        work()
    assert Settlement.objects.count() == 1


def test_a_packed_file_is_as_large_as_it_unpacks_to(monkeypatch):
    monkeypatch.setattr(limits, "LARGE_BYTES", 100_000)
    for rows, is_large in ((10, False), (10_000, True)):
        for content in (gzip.compress(b"KN6;Jun15;7,05\n" * rows), write_xlsx(["a"], [["KN6"]] * rows, "list")):
            assert len(content) < 100_000
            assert GivenFile("settlements", "list", content).is_large is is_large


def test_each_stage_goes_through_the_rows_that_were_read(entered, load):
    seen = []
    with watching(seen.append):
        load(
            "settlements",
            "contract,expiry,settle\n" + "KN6,Jun15,7.05\n" * 2000,
            "2015-04-14",
            progress=reporting_rows(),
        )
    assert list({stage: (stage, done, total) for stage, done, total in seen}.values()) == [
        ("Reading the rows", 2000, None),
        ("Checking the rows", 2000, 2000),
        ("Checking the prices", 2000, 2000),
        ("Storing the rows", 2000, 2000),
    ]
