import io

import pytest
from django.core.management import CommandError, call_command

from tests.events.imports.samples import CLEAN, CONTRACTS


@pytest.fixture
def run(desk, tmp_path):
    def command(kind, content, *options):
        (tmp_path / "file.csv").write_text(content)
        stdout, stderr = io.StringIO(), io.StringIO()
        call_command("import", kind, str(tmp_path / "file.csv"), *options, stdout=stdout, stderr=stderr)
        return stdout.getvalue() + stderr.getvalue()

    return command


def test_it_needs_a_user_and_a_dry_run_stores_nothing(run):
    with pytest.raises(CommandError, match="--user"):
        run("companies", CONTRACTS)
    assert "Dry run, nothing stored: 4 added" in run("companies", CONTRACTS, "--user=analyst", "--dry-run")
    assert "Imported: 4 added" in run("companies", CONTRACTS, "--user=analyst")


def test_a_missing_day_names_the_option(run):
    with pytest.raises(CommandError, match="Use --date"):
        run("series", CLEAN, "--user=analyst")


def test_a_long_file_shows_progress(run, entered):
    content = "contract,expiry,settle\n" + "KN6,Jun15,7.05\n" * 50_000
    assert "Checked 50,000 rows" in run("settlements", content, "--user=analyst", "--date=2015-04-14")
