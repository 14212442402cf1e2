"""None of these tests may use the database, so they also show that the command does not."""

import io
import json

import pytest
from django.core.management import CommandError, call_command

from tests.fuzz.targets import FILES

MESSAGE = FILES / "messages" / "mt564-splr.fin"


def run(name):
    printed = io.StringIO()
    call_command("read_announcement", name, stdout=printed)
    return json.loads(printed.getvalue())


def test_the_events_of_a_file_or_of_standard_input_are_printed(monkeypatch):
    monkeypatch.setattr("sys.stdin", io.TextIOWrapper(io.BytesIO(MESSAGE.read_bytes())))
    (event,) = run("-")["events"]
    assert event["terms"] == [{"kind": "consolidation", "shares_before": "10", "shares_after": "1"}]
    assert event["origins"]["effective_date"]["field"] == "98A::EFFD"
    assert run(str(MESSAGE))["events"] == [event]


@pytest.mark.parametrize(
    ("content", "cause"),
    [(None, "Cannot read"), (MESSAGE.read_bytes()[:200], "cut off"), (b" " * 10_000_001, "up to 10 MB")],
    ids=["missing", "cut off", "too large"],
)
def test_a_refusal_is_one_line(tmp_path, content, cause):
    if content:
        (tmp_path / "file").write_bytes(content)
    with pytest.raises(CommandError, match=rf"\A.*{cause}.*\Z"):
        run(str(tmp_path / "file"))
