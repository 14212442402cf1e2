import pytest
import time_machine
from django.core.files.uploadedfile import SimpleUploadedFile

from contracts.models import Import, Upload
from contracts.progress.board import posting
from contracts.progress.reporting import report
from notices import tasks
from tests.events.imports.conftest import december  # noqa: F401
from tests.events.imports.december import NORRFELD, VERLUNE

pytestmark = pytest.mark.usefixtures("december")


def upload(content, **more):
    return {"file": SimpleUploadedFile("file.csv", content.encode()), **more}


@pytest.mark.parametrize(
    ("kind", "row"),
    [
        ("closes", {"isin": VERLUNE, "date": "2026-12-21 13:42", "close": "24.610001"}),
        ("dividends", {"isin": NORRFELD, "ex_date": "2027-05-15", "amount": "120", "type": "Return of Capital"}),
        ("series", {"contract": "NFMF", "date": "2026-12-21", "expiry": "Feb27", "lot_size": "10"}),
    ],
)
def test_a_file_must_confirm_what_json_rows_need_not(analyst, kind, row):
    path, content = f"desk/imports/{kind}/", f"{','.join(row)}\n{','.join(row.values())}"
    assert analyst.refused("post", path, upload(content), format="multipart") == (409, "confirm", "unconfirmed")
    confirmed = analyst.ok(analyst.send("post", path, upload(content, confirm=True, dry_run=True), format="multipart"))
    assert confirmed["doubts"]
    answer = analyst.post(path, rows=[row])
    assert (answer["added"], answer["doubts"], answer["remarks"]) == (1, [], [])


def test_in_json_rows_a_month_is_its_usual_expiry_even_beside_a_weekly(analyst):
    series = {"contract": "NFMF", "expiry": "2027-01-08", "lot_size": "100"}
    analyst.post("desk/imports/series/", date="2026-12-21", rows=[series])
    assert analyst.post("desk/imports/series/", date="2026-12-21", rows=[{**series, "expiry": "Jan27"}])["left"] == 1


def test_unknown_rows_are_skipped_and_counted(analyst):
    rows = [{"isin": VERLUNE, "close": "24.6"}, {"isin": "FR0000120685", "close": "7.25"}]
    answer = analyst.post("desk/imports/closes/", date="2026-12-21", skip_unknown=True, rows=rows)
    assert (answer["added"], answer["skipped"]) == (1, 1)
    assert answer["remarks"] == ["Skipped 1 row of an unknown share: FR0000120685."]


def test_one_shares_history_comes_with_its_isin(analyst):
    data = upload("Date,Close\n2026-12-21,24.6", isin=VERLUNE)
    assert analyst.ok(analyst.send("post", "desk/imports/closes/", data, format="multipart"))["added"] == 1


def test_rates_come_as_rows_and_an_inverted_one_is_doubted(analyst):
    rate = {"date": "2026-12-18", "base": "EUR", "quote": "GBP", "rate": "0.83"}
    assert analyst.post("desk/imports/rates/", rows=[rate])["added"] == 1
    inverted = {"rows": [{**rate, "date": "2026-12-21", "rate": "1.205"}]}
    assert analyst.refused("post", "desk/imports/rates/", inverted) == (409, "rows[0].rate", "unconfirmed")


def in_the_background(analyst, content, **more):
    """The answer once a worker has done the task."""
    started = analyst.send("post", "desk/imports/closes/background/", upload(content, **more), format="multipart")
    assert (started.status_code, started["Location"]) == (202, started.json()["url"])
    with posting(f"import:{started.json()['id']}"):
        report("Reading the rows", 250, None)
        meanwhile = analyst.get(started["Location"])
    assert meanwhile["state"] == "pending"
    assert meanwhile["progress"] == {"stage": "Reading the rows", "done": 250, "total": None}
    with time_machine.travel(analyst.desk.now):
        tasks.run_import(started.json()["id"])
    return analyst.get(started["Location"])


@pytest.mark.parametrize(
    ("content", "more"),
    [
        (f"isin,date,close\n{VERLUNE},2026-12-21,24.6", {"dry_run": True}),
        (f"isin,date,close\n{VERLUNE},2026-12-21,high", {"dry_run": True}),
        (f"isin,date,close\n{VERLUNE},2026-12-21,high", {}),
        (f"isin,date,close\n{VERLUNE},2026-12-21 13:42,24.610001", {}),
        (f"isin;date;close\n{VERLUNE};2026-12-21;24,610", {}),
        (f"isin,close\n{VERLUNE},24.6", {}),
    ],
)
def test_a_file_in_the_background_is_answered_as_one_that_is_waited_for(analyst, content, more):
    waited = analyst.send("post", "desk/imports/closes/", upload(content, **more), format="multipart").json()
    answer = in_the_background(analyst, content, **more)
    expected = ("refused", None, waited["errors"]) if "errors" in waited else ("done", waited, [])
    assert (answer["state"], answer["result"], answer["errors"]) == expected
    assert not Upload.objects.exists()


def test_a_file_in_the_background_is_imported_for_its_sender_alone(desk, analyst, approver):
    content = f"isin,close\n{VERLUNE},24.6"
    answer = in_the_background(analyst, content, date="2026-12-21")
    assert (answer["result"]["stored"], answer["result"]["added"]) == (True, 1)
    assert Import.objects.get(sha256=answer["result"]["sha256"]).actor == desk.analyst
    assert approver.refused("get", answer["url"]) == (404, None, "not_found")
    refusal = approver.refused("post", "desk/imports/closes/background/", upload(content), format="multipart")
    assert (refusal, Upload.objects.count()) == ((403, None, "not_allowed"), 0)
