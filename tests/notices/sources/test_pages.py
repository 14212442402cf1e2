import re
import runpy

import pytest
from django.test import Client

from config.environment import sources
from config.settings import background
from contracts.files import limits
from contracts.models import Import, SavedMapping, Source
from events.services.import_tasks import pending_tasks
from notices import tasks
from notices.services.tokens import create_token
from notices.verification import findings
from tests.notices.sources.conftest import NATIXIS, closes, stored_closes
from tests.support.reading import page_text


def press(browser, page, action):
    """Post the page's form with this action, with its hidden fields."""
    url, form = re.search(rf'<form method="post" action="([^"]*/{action}/)">(.*?)</form>', page.text, re.S).groups()
    return browser.post(url, dict(re.findall(r'name="(\w+)" value="([^"]*)"', form)), follow=True)


def test_sources_are_out_of_sight_until_the_operator_allows_them(desk):
    records = page_text(desk.browser(desk.administrator).get("/admin/records/"))
    assert not any(words in records + desk.home() for words in ("Sources", "Fetched files", "Saved mappings"))


def test_an_administrator_sets_up_a_source_and_a_colleague_confirms_it(feed, desk, that_evening):
    administrator, analyst = desk.browser(desk.administrator), desk.browser(desk.analyst)
    form = {"name": "<b>Closes", "kind": "closes", "pattern": "*", "calendar": "XPAR", "port": 22, "is_active": "on"}
    refused = administrator.post("/admin/contracts/source/add/", {**form, "folder": str(feed.folder.parent)})
    assert "Give the whole path of a folder within" in page_text(refused)
    administrator.post("/admin/contracts/source/add/", {**form, "folder": str(feed.folder)})
    feed.source = Source.objects.get()
    url = f"/admin/contracts/source/{feed.source.pk}/change/"
    assert "Confirm my" not in administrator.get(url).text
    home = analyst.get("/admin/").text
    assert (url in home, "<b>Closes" in home) == (True, False)
    assert "The changes are confirmed" in page_text(press(analyst, analyst.get(url), "confirm"))
    assert "Running" in page_text(analyst.get("/admin/contracts/source/"))

    administrator.post(url, {**form, "folder": str(feed.folder), "expected_by": "19:00"})
    assert (list(feed.troubles), findings()) == (["To confirm"], [])


def test_a_waiting_file_is_mapped_on_its_preview_and_imported_under_the_analysts_name(feed, desk, that_evening):
    content = f"isin;date;Prezzo\n{NATIXIS};2015-05-21;7,25\n"
    file = feed.set_up().deliver("prezzi.csv", content)
    assert "prezzi.csv: No column was found for close" in desk.home()
    analyst, approver = desk.browser(desk.analyst), desk.browser(desk.approver)
    page = f"/admin/contracts/sourcefile/{file.pk}/change/"
    assert analyst.get(page.replace("change", "download")).text == content
    url = analyst.get(page)["Location"] + "&heading=Prezzo&column=close"
    preview = analyst.get(url)
    assert "Natixis SA, 21 May 2015: EUR 7.25" in page_text(preview)
    approver.post(url, {"outline": preview.context["outline"]})
    assert stored_closes() == {}
    for _ in range(2):
        analyst.post(url, {"outline": preview.context["outline"]})
    assert (stored_closes(), Import.objects.get().actor) == ({"2015-05-21": "7.25"}, desk.analyst)
    assert "Imported by analyst" in page_text(approver.get(page))

    assert "confirmed the mapping for its layout" in desk.home(desk.approver)
    mapping = approver.get(f"/admin/contracts/savedmapping/{SavedMapping.objects.get().pk}/change/")
    assert "“Prezzo” as close" in page_text(press(approver, mapping, "confirm"))
    assert feed.deliver("prezzi.csv", content.replace("7,25", "7,26")).state == "imported"
    assert findings() == []


def test_a_large_waiting_file_is_imported_by_a_worker(feed, desk, that_evening, monkeypatch):
    monkeypatch.setattr(limits, "LARGE_BYTES", 10)
    file = feed.set_up().deliver("prezzi.csv", f"isin;date;Prezzo\n{NATIXIS};2015-05-21;7,25\n")
    analyst = desk.browser(desk.analyst)
    url = analyst.get(f"/admin/contracts/sourcefile/{file.pk}/change/")["Location"] + "&heading=Prezzo&column=close"
    assert analyst.get(url, follow=True).status_code == 202
    tasks.run_import(pending_tasks().get().pk)
    analyst.post(url, {"outline": analyst.get(url).context["outline"]})
    assert stored_closes() == {}
    tasks.run_import(pending_tasks().get().pk)
    assert (stored_closes(), Import.objects.get().actor) == ({"2015-05-21": "7.25"}, desk.analyst)
    assert (feed.states, findings()) == (["imported"], [])


def test_only_an_analyst_dismisses_a_file_and_with_a_reason(feed, desk, that_evening):
    file = feed.set_up().deliver("closes.csv", closes("seven"))
    url = f"/admin/contracts/sourcefile/{file.pk}/dismiss/"
    desk.browser(desk.approver).post(url, {"reason": "Garbled"})
    assert "Say why" in page_text(desk.browser(desk.analyst).post(url, {"reason": " "}, follow=True))
    assert feed.states == ["waiting"]
    desk.browser(desk.analyst).post(url, {"reason": "Garbled"})
    assert (feed.states, findings()) == (["dismissed"], [])


def test_the_api_lists_sources_and_their_files_and_dismisses_one(feed, desk, that_evening):
    file = feed.set_up().deliver("closes.csv", closes("seven"))
    token = create_token(name="desk", days=1, can_write=True, **desk.acting())
    api = Client(headers={"Authorization": f"Bearer {token}"})
    (listed,) = api.get(f"/api/v1/desk/source-files/?state=waiting&source_id={feed.source.pk}").json()["results"]
    assert (listed["name"], listed["day"], listed["decided_by"]) == ("closes.csv", None, None)
    done = api.post(f"/api/v1/desk/source-files/{file.pk}/dismiss/", {"reason": "Garbled"}, "application/json")
    assert (done.json()["state"], done.json()["decided_by"]) == ("dismissed", "analyst")
    (source,) = api.get("/api/v1/desk/sources/").json()["results"]
    assert (source["late_for"], source["unconfirmed"], source["expected_by"]) == ("2015-05-21", [], "18:00:00")
    assert api.get("/api/v1/desk/mappings/").json()["results"] == []


@pytest.mark.parametrize(
    ("folders", "secrets"), [("", "-"), ("in", "in/secrets"), ("secrets/in", "secrets"), ("-", "")]
)
def test_settings_that_would_lay_open_the_data_or_the_secrets_are_refused(monkeypatch, tmp_path, folders, secrets):
    for name, value in (("EXDATE_SOURCE_FOLDERS", folders), ("EXDATE_SOURCE_SECRETS", secrets)):
        if value != "-":
            monkeypatch.setenv(name, str(tmp_path / value))
    with pytest.raises(SystemExit, match="EXDATE_SOURCE_"):
        sources.read(tmp_path / "data")


def test_fetching_has_a_queue_of_its_own_once_sources_are_allowed(monkeypatch, tmp_path):
    monkeypatch.setenv("EXDATE_SOURCE_FOLDERS", str(tmp_path))
    read = runpy.run_path(background.__file__, run_name=background.__name__)
    routed = [task for task, route in read["CELERY_TASK_ROUTES"].items() if route["queue"] == "sources"]
    assert (routed, "sources" in read["CELERY_TASK_QUEUES"]) == (["notices.tasks.fetch"], True)
