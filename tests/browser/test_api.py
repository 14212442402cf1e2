"""The API on a live server: the manual's examples, the reference page, and generated requests."""

import json
import os
import re
import subprocess
import sys

import pytest
from playwright.sync_api import expect

from tests.support import servers


@pytest.fixture(autouse=True)
def unthrottled(monkeypatch):
    monkeypatch.setenv("EXDATE_API_RATE", "100000/minute")


@pytest.fixture
def token_of(log_in):
    def make(role):
        page = log_in(role)
        page.goto("/accounts/tokens/")
        page.get_by_label("Name").fill("Back office")
        if role != "member":
            page.get_by_label("It may write").check()
        page.get_by_role("button", name="Make a token").click()
        return page.locator("#token").inner_text()

    return make


def test_the_manuals_examples(site, token_of):
    examples = re.findall(r"```sh\n(.*?)```", (servers.ROOT / "docs/api.md").read_text(), re.S)
    for_members, for_the_desk = examples[:3], examples[3:]
    known = {"API": f"{site.url}/api/v1", "TOKEN": token_of("member"), "DAY": "2026-06-10", "no_proxy": "*"}
    known |= {role.upper(): token_of(role) for role in ("analyst", "approver")}

    def run(example, **learnt):
        known.update({name: str(value) for name, value in learnt.items()})
        done = subprocess.run(["sh", "-c", example], env=os.environ | known, capture_output=True, check=True)
        answer = json.loads(done.stdout)
        assert "errors" not in answer, example
        return answer

    def poll(example):
        servers.wait_until(lambda: run(example)["results"], example)
        return run(example)["results"][0]

    def reviewed(notice):
        return {
            "REVISION": notice["revision"],
            "CODES": json.dumps([warning["code"] for warning in notice["warnings"]]),
        }

    company, series, enter, submit, approve, settle, close, waiting, review, confirm, fetch, acknowledge = for_the_desk
    assert [run(company)["added"], run(series)["added"]] == [1, 1]
    event = run(enter)
    run(approve, **reviewed(run(submit, EVENT=event["id"], NOTICE=event["markets"][0]["notices"][0]["id"])))
    assert [run(settle)["added"], run(close)["added"]] == [1, 1]
    run(confirm, **reviewed(run(review, NOTICE=poll(waiting)["id"])))
    instruction = next(instruction for instruction in run(fetch)["results"] if instruction["contract"] == "EX1")
    assert run(acknowledge, INSTRUCTION=instruction["id"])["acknowledged"]

    notices, lines, adjusted = for_members
    (line,) = run(lines, ADJUSTMENT=poll(notices)["adjustment"])["results"]
    (now,) = (row for row in run(adjusted)["results"] if row["contract"] == "EX1")
    assert [(version["strike"], version["lot_size"]) for version in (line, now)] == [("40.00", "125")] * 2  # by 40 / 50


def test_the_reference_needs_no_other_host(site, log_in):
    page, asked = log_in("member"), []
    page.on("request", lambda request: asked.append(request.url))
    page.goto("/api/v1/docs/")
    expect(page.get_by_text("Everything published since a cursor")).to_be_visible()
    assert [url for url in asked if not url.startswith((site.url, "data:"))] == []


def test_generated_requests_give_no_server_error(site, token_of, tmp_path):
    command = [sys.executable, "-m", "schemathesis.cli", "run", servers.ROOT / "docs/openapi.yaml", "--url", site.url]
    command += ["--header", f"Authorization: Bearer {token_of('analyst')}", "--phases", "fuzzing", "--no-shrink"]
    command += ["--checks", "not_a_server_error,response_schema_conformance", "--seed", "1", "--max-examples", "12"]
    command += ["--generation-database", "none", "--suppress-health-check", "all"]
    done = subprocess.run(command, cwd=tmp_path, env=os.environ | {"no_proxy": "*"}, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr
    operations = (servers.ROOT / "docs/openapi.yaml").read_text().count("operationId:")
    assert f"Tested: {operations}" in done.stdout, done.stdout
