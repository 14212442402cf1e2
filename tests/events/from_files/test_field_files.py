"""Made-up lists of series in the layouts of real sources. The ratio is 82 / 86."""

import io
import json
from pathlib import Path

import pytest
from django.core.management import CommandError, call_command

FIELD = Path(__file__).resolve().parents[2] / "files" / "field"


def calculate(series, request="request-option.json"):
    stdout, stderr = io.StringIO(), io.StringIO()
    call_command("calculate", FIELD / request, series=str(FIELD / series), stdout=stdout, stderr=stderr)
    return json.loads(stdout.getvalue())["contracts"][0]["series"], stderr.getvalue()


@pytest.mark.parametrize(
    ("name", "field", "values"),
    [
        ("weeklies.csv", "expiry", ["2027-01-08", "2027-01-22"]),
        ("eurex-version.tsv", "version", [1, 2]),
        ("fix-put-call.csv", "type", ["C", "P"]),
        ("total-of-everything.csv", "strike", ["80.09", "83.91"]),
    ],
)
def test_a_list_is_read_as_its_source_means_it(name, field, values):
    assert [series[field] for series in calculate(name)[0]] == values


def test_it_is_said_once_that_no_column_names_the_contract():
    with pytest.raises(CommandError, match=r"has 1 error\.\n.*No column was found for contract"):
        calculate("no-contract-column.csv", "request-both.json")


@pytest.mark.parametrize(
    ("content", "said"),
    [
        (
            "expiry,type,strike,lot,settle\nJan27,C,84,100,2.95\nJan27,C,84,100,4.1",
            "Row 2 has the same terms and month",
        ),
        ("Prices in pence\nstrike,lot\n84,100", "the request's figures are in EUR"),
        ("strike,lot,Unit\n84,100,USD", "the request's figures are in EUR"),
        ("strike,lot,Version id\n84,100,1", "If it is the version, map it"),
    ],
)
def test_what_is_unlikely_in_a_list_is_said(tmp_path, content, said):
    (tmp_path / "list.csv").write_text(content)
    assert said in calculate(tmp_path / "list.csv")[1]
