"""Made-up files in the layouts of real sources, each through the command."""

import io
import os
import subprocess
import sys

import pytest
import time_machine
from django.conf import settings
from django.core.management import CommandError, call_command

from contracts.models import ClosingPrice, Position, Settlement
from tests.events.imports.december import FIELD, VERLUNE

TODAY = "--date=2026-12-21"


@pytest.fixture
def run(december):
    def command(words):
        kind, name, *options = words.split()
        stdout = io.StringIO()
        with time_machine.travel(december.now):
            call_command("import", kind, str(FIELD / name), "--user=analyst", *options, stdout=stdout)
        return stdout.getvalue()

    return command


@pytest.mark.parametrize(
    ("words", "reason"),
    [
        (f"closes day-below-header.csv {TODAY}", "“17 Dec 2026”: This line names another day"),
        (f"closes other-venue.csv {TODAY}", "“Trading After Hours”: This ignored column names another venue"),
        ("closes float-noise.csv", "more digits than an exchange quotes"),
        ("closes weekly-bars.csv", "Are these weekly bars"),
        ("closes back-adjusted.csv", "scales 2 stored closes by a common factor, here 0.911"),
        ("closes midday-price.csv --map=EndPrice=close", "“13:42”: This time is before the close of Xetra at 17:30"),
        ("settlements weekly-settlement.csv --date=2026-12-18", "There is no NFM 8 Jan 2027 C 84.00"),
        ("dividends not-ordinary-dividends.csv", "(?s)Return of Capital.*Stock Split.*Stock Dividend.*Spinoff"),
        ("dividends dividend-in-cents.csv", "(?s)140.27% of the share price.*closed on Saturday"),
        ("dividends dividend-twice.csv", "also has a dividend of EUR 1.15 on 12 May 2027"),
        ("dividends dividend-beside-event.csv", "22 Dec 2026 has an ordinary dividend of EUR 0.85"),
        ("dividends special-of-event.csv", "pays EUR 0.013 that is not ordinary"),
        ("dividends special-in-other-column.csv", "column “flag”, value “Special”"),
        ("dividends paid-before-ex.csv", "(?s)is paid before its ex date.*record date before its ex date"),
    ],
)
def test_a_file_that_would_mislead_is_stopped_with_its_reason(run, words, reason):
    with pytest.raises(CommandError, match=reason):
        run(words)


@pytest.mark.parametrize(
    ("words", "prices"),
    [
        (f"closes whole-market-closes.csv --skip-unknown {TODAY}", ["22.42", "24.60"]),
        ("closes isin-in-title.csv", ["24.60"]),
        (f"closes one-share.csv --isin={VERLUNE}", ["24.60"]),
        (f"closes bloomberg.csv {TODAY}", ["24.60"]),
        (f"closes agreeing-columns.csv {TODAY}", ["24.60"]),
        ("closes plain.csv", ["24.60"]),
    ],
)
def test_closes_are_taken_without_a_question(run, words, prices):
    assert f" {len(prices)} added, 0 changed" in run(words)
    assert sorted(f"{close.price:.2f}" for close in ClosingPrice.objects.filter(day="2026-12-21")) == prices


def test_skipped_rows_are_counted_and_named(run):
    said = run(f"closes whole-market-closes.csv --skip-unknown {TODAY}")
    assert "Skipped 1 row of an unknown share: QS000DEMO998.\n" in said
    assert said.endswith(", 1 skipped.\n")


def test_a_month_finds_the_contracts_only_expiry_in_it(run):
    run("series thursdays.csv --confirm --date=2026-12-18")
    assert " 0 added, 0 changed, 2 left" in run("series months-of-thursdays.csv --date=2026-12-18")


def test_a_column_that_repeats_the_expiry_says_nothing_of_the_day(run):
    assert " 1 added" in run(f"series contract-date.csv {TODAY}")


def test_a_signed_balance_is_long_or_short(run):
    run(f"positions net-position.csv {TODAY}")
    assert set(Position.objects.values_list("series__type", "long", "short")) == {("", 40, 0), ("P", 0, 75)}


@pytest.mark.parametrize(("name", "interest"), [("calls-beside-puts.csv", (60, 20)), ("ce-pe.csv", (None, None))])
def test_calls_and_puts_are_told_apart(run, name, interest):
    run(f"settlements {name} {TODAY}")
    stored = {(row.series.type, f"{row.price:.2f}", row.open_interest) for row in Settlement.objects.all()}
    assert stored == {("C", "3.80", interest[0]), ("P", "1.30", interest[1])}


def test_a_terminal_that_takes_only_ascii_gets_plain_marks(tmp_path):
    program = (
        "import sys, config.cli; sys.argv[1:] = ['--version']; config.cli.main(); print('\\u201cZ\\xfcrich\\u201d')"
    )
    environment = {**os.environ, "PYTHONIOENCODING": "ascii", "EXDATE_DATA_DIR": str(tmp_path)}
    done = subprocess.run([sys.executable, "-c", program], cwd=settings.BASE_DIR, env=environment, capture_output=True)
    assert done.stdout.splitlines()[-1] == b'"Z\\xfcrich"'
