import io
import json

import pytest
from django.core.management import CommandError, call_command

from tests.support.cases import load_case
from tests.support.reading import csv_rows
from tests.support.servers import manage

NATIXIS = load_case("natixis-paris")["request"]


class Terminal(io.StringIO):
    def isatty(self):
        return True


@pytest.fixture
def run(tmp_path):
    def calculate(source, *options, stdout=None, encoding="utf-8"):
        path, stdout = tmp_path / "request.json", stdout or io.StringIO()
        path.write_text(source if isinstance(source, str) else json.dumps(source), encoding=encoding)
        call_command("calculate", str(path), *map(str, options), stdout=stdout, stderr=io.StringIO())
        return stdout.getvalue()

    return calculate


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_piped_output_is_json(run, encoding):
    assert json.loads(run(NATIXIS, encoding=encoding))["ratio"] == "0.98014"


def test_a_terminal_gets_a_table(run):
    lines = [line.split() for line in run(NATIXIS, stdout=Terminal()).splitlines()]
    assert ["KN1-1", "2015-06-19", "C", "6.40", "6.27", "100", "102", "0", "0", "-0.02"] in lines


def test_csv_has_a_row_per_series_and_keeps_text_as_text(run):
    rows = csv_rows(run(json.dumps(NATIXIS).replace("KN1-1", "=1+1"), "--format", "csv").encode())
    assert (len(rows), rows[0]["id"], rows[0]["strike"], rows[0]["equalisation"]) == (10, "'=1+1", "6.27", "-0.02")


def test_a_json_number_is_read_exactly(run):
    source = json.dumps(load_case("strike-tie")["request"]).replace('"10.25"', "10.2499999999999999999999999999999")
    assert json.loads(run(source))["contracts"][0]["series"][0]["strike"] == "5.12"  # as a float it would be a tie


def test_a_list_gives_a_list_and_one_refusal_refuses_it_all(run):
    assert [result["ratio"] for result in json.loads(run([NATIXIS, load_case("lot-tie")["request"]]))] == [
        "0.98014",
        "1.60000000",
    ]
    with pytest.raises(CommandError, match=r"Request 2 of the list is refused. \[1\].cum_price"):
        run([NATIXIS, load_case("cum-price-missing")["request"]])


@pytest.mark.parametrize(
    ("source", "cause"),
    [("", "not valid JSON"), ("[" * 100_000, "nested too deeply"), ("7", "JSON object")],
    ids=["empty", "deep", "number"],
)
def test_what_is_no_request_gets_a_plain_message(run, source, cause):
    with pytest.raises(CommandError, match=cause):
        run(source)


def test_a_refusal_from_standard_input_exits_non_zero_without_a_traceback(tmp_path):
    done = manage(tmp_path, "calculate", "-", stdin=json.dumps({**NATIXIS, "cum_price": float("nan")}))
    assert (done.returncode, done.stdout) == (1, "")
    assert "cum_price: must be a decimal number" in done.stderr
    assert "Traceback" not in done.stderr


OPTION = {"id": "1", "lot_size": "100", "expiry": "2026-12-18", "type": "C", "strike": "50", "volatility": "0.25"}
CASH_OFFER = {
    "rulebook": "euronext-2023",
    "currency": "EUR",
    "terms": [{"kind": "cash_offer", "price": "50", "valuation_date": "2026-03-02", "rate": "0.03", "dividends": []}],
    "contracts": [{"code": "X", "kind": "option", "series": [OPTION]}],
}


@pytest.mark.parametrize(("source", "needed"), [(NATIXIS, set()), (CASH_OFFER, {"numpy"})], ids=["ratio", "fair value"])
def test_it_opens_no_database_and_imports_no_heavy_library_but_numpy_for_fair_values(tmp_path, source, needed):
    done = manage(tmp_path, "calculate", "-", stdin=json.dumps(source), PYTHONPROFILEIMPORTTIME="1")
    imported = {line.rpartition("|")[2].strip().partition(".")[0] for line in done.stderr.splitlines()}
    assert json.loads(done.stdout)["contracts"][0]["series"]
    assert "events" in imported
    assert imported & {"weasyprint", "pandas", "exchange_calendars", "numpy"} == needed
    assert not imported & {"notices", "celery", "allauth", "rest_framework"}
    assert not list(tmp_path.glob("*.sqlite3"))


def test_a_wrong_setting_stops_it_like_any_command(tmp_path):
    done = manage(tmp_path, "calculate", "-", stdin=json.dumps(NATIXIS), EXDATE_SWEEP_SECONDS="often")
    assert (done.returncode, done.stdout) == (1, "")
    assert "EXDATE_SWEEP_SECONDS" in done.stderr
