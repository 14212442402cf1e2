"""`make test-monitoring`: the manual's alert rules and units, before the programs that will read them."""

import json
import re
import shutil
import subprocess
import sys

import pytest
import yaml
from django.utils import timezone

from tests.operations import manual
from tests.operations.test_metrics import BEARER, TOKEN
from tests.support import queue

FILES = {**manual.files("systemd.md"), **manual.files("monitoring.md")}
RULES = {
    rule["alert"]: rule for group in yaml.safe_load(FILES["exdate.rules.yml"])["groups"] for rule in group["rules"]
}
# For each alert: a series, a value that is fine, and one that is not.
CASES = [
    ("ExdateDown", 'up{job="exdate"}', 1, 0),
    ("ExdateUnhealthy", 'exdate_healthy{check="pdf_worker"}', 1, 0),
    ("ExdateWorkOverdue", 'exdate_due_work_age_seconds{kind="publish"}', 300, 700),
    ("ExdateWorkOverdue", 'exdate_due_work_age_seconds{kind="mail"}', 300, 700),
    ("ExdateFinalNoticeLate", 'exdate_due_work_age_seconds{kind="cum_close"}', 1500, 1900),
    ("ExdateApprovalLate", "exdate_notices_waiting_age_seconds", 3000, 3700),
    ("ExdateDeliveriesFailing", 'exdate_failed_deliveries{channel="mail"}', 0, 1),
    ("ExdateTaskFailing", "exdate_failing_tasks", 0, 1),
]


@pytest.fixture
def run(tmp_path):
    """In a folder with the manual's files. What they name on the operator's machine is replaced by what is here."""
    (tmp_path / "metrics-token").write_text(TOKEN)
    for name, text in FILES.items():
        (tmp_path / name).write_text(text.replace("/opt/exdate", sys.prefix))

    def run(*command, stdin=None):
        assert shutil.which(command[0]), f"{command[0]} is not installed. It comes with systemd or Prometheus."
        done = subprocess.run(command, cwd=tmp_path, input=stdin, capture_output=True, text=True)
        assert done.returncode == 0, done.stdout + done.stderr
        return done.stdout + done.stderr

    return run


@pytest.fixture
def scraped(committing, client, settings):
    settings.METRICS_TOKEN = TOKEN
    queue.sweep(timezone.now())
    return client.get("/metrics", headers=BEARER).content.decode()


def test_prometheus_takes_the_configuration_and_its_rules(run):
    assert f"{len(RULES)} rules found" in run("promtool", "check", "config", "prometheus.yml")


def test_the_metrics_pass_its_lint(run, scraped):
    assert run("promtool", "check", "metrics", stdin=scraped) == ""


def test_the_rules_and_the_manual_name_only_what_is_exported(scraped):
    exported = set(re.findall(r"^exdate_\w+", scraped, re.MULTILINE))
    assert set(re.findall(r"exdate_\w+", manual.page("monitoring.md"))) == exported
    assert all(f"\n{series} " in scraped for _, series, *_ in CASES[1:])


def firing(minute, *names):
    expression = 'count by (alertname) (ALERTS{alertstate="firing"})'
    samples = [{"labels": f'{{alertname="{name}"}}', "value": 1} for name in names]
    return {"expr": expression, "eval_time": f"{minute}m", "exp_samples": samples}


def test_each_alert_fires_on_its_own_fault_only_and_not_on_a_blip(run, tmp_path):
    assert {name for name, *_ in CASES} == RULES.keys()
    tests = []
    for name, broken, _, bad in CASES:
        values = {series: f"{fine}+0x70" for _, series, fine, _ in CASES}
        fine = values[broken].partition("+")[0]
        values[broken] = f"{fine}+0x19 {bad} {fine}+0x8 {bad}+0x40"
        inputs = [{"series": series, "values": row} for series, row in values.items()]
        checks = [firing(19), firing(20), firing(29), firing(60, name)]
        tests.append({"interval": "1m", "input_series": inputs, "promql_expr_test": checks})
    tests.append({"interval": "1m", "input_series": [], "promql_expr_test": [firing(30, "ExdateDown")]})
    (tmp_path / "cases.yml").write_text(json.dumps({"rule_files": ["exdate.rules.yml"], "tests": tests}))
    assert "SUCCESS" in run("promtool", "test", "rules", "cases.yml")


def test_systemd_has_no_remark_on_the_units_that_the_manual_enables(run):
    units = manual.commands("Running under systemd")[-1].partition("enable --now")[2].split()
    assert len(units) == 4
    # It only warns of an unknown key, so it must say nothing at all.
    assert run("systemd-analyze", "verify", *(f"./{unit}.service" for unit in units)) == ""
