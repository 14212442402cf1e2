import io
from datetime import UTC, datetime
from decimal import Decimal
from unittest import mock

import pytest
import time_machine
from django.core.management import CommandError, call_command

from contracts.models import AuditEntry, Series
from events.models import MarketEvent
from events.results.lines import formatted_lines
from notices.admin.inbox_rows import waiting_rows
from notices.demo.loader import load_demo
from notices.models import Notice, Revision
from notices.review.checks import checks_now, panel_of
from notices.review.next_step import Progress
from tests.support.cases import case_names, load_case


@pytest.fixture(autouse=True)
def without_rendering():
    """The browser tests load the demo with its real PDFs."""
    with mock.patch("notices.services.publishing.notice_pdf", return_value=b"%PDF"):
        yield


def test_the_demo_replays_the_real_events_and_can_be_repeated(committing):
    call_command("demo", stdout=io.StringIO())
    entries = AuditEntry.objects.count()
    call_command("demo", stdout=io.StringIO())
    assert AuditEntry.objects.count() == entries
    assert [warning for revision in Revision.objects.all() for warning in revision.warnings] == []

    for case in map(load_case, case_names("notices")):
        facts = case["notice"]
        first = Notice.objects.public().get(kind="first", isin=facts["isin"], issue_date=facts["issue_date"])
        final = first.market_event.notices.public().get(kind="final").current
        assert first.number == (facts["number"] or "001/15")
        assert str(final.adjustment.shown_ratio) == case["expected"]["ratio"]
        assert final.content["specimen"]

    kpn = Series.objects.get(contract__code="KPN", terms__strike="1.60", terms__adjusted=False, listed_on=None)
    history = [f"{terms.shown_strike} {terms.shown_lot} v{terms.version}" for terms in kpn.terms.order_by("valid_from")]
    assert history == ["1.60 100 v0", "1.59 100.5786 v1", "1.58 101.1331 v2"]
    for case in map(load_case, ("eurex-kpn-2017", "eurex-kpn-2018")):
        lines = formatted_lines(MarketEvent.objects.get(event__ex_date=case["date"]).applied)
        published = [row for key, row in case["expected"]["series"].items() if key.startswith("KPN-")]
        assert sorted((line.strike, line.version) for line in lines) == sorted(
            (Decimal(r["strike"]), r["version"]) for r in published
        )


@pytest.mark.parametrize("now", ["2026-12-21 16:29", "2026-12-25 12:00", "2027-03-28 23:30", "2027-12-31 18:00"])
def test_whenever_it_is_loaded_each_role_has_something_to_do(db, now):
    now = datetime.fromisoformat(now).replace(tzinfo=UTC)
    with time_machine.travel(now), mock.patch("notices.demo.loader.replay_past_events"):
        load_demo(now=now)
    steps = {
        market_event.event.company.name: Progress(market_event, now).step.text
        for market_event in MarketEvent.objects.filter(state="open")
    }
    assert steps == {
        "Aldermoor Brewing NV": "Review the final notice",
        "Verlune Optique SA": "Enter the missing prices",
        "Norrfeld Maschinenbau AG": "Calculate after the cum close",
    }
    for market_event in MarketEvent.objects.filter(state="open"):
        assert panel_of(checks_now(market_event, now)).failed == []
    assert [(row.case.company.name, row.shown[0].gist, row.step) for row in waiting_rows(now.date(), 9)] == [
        ("Aldermoor Brewing NV", "Share split (1 old into 2 new)", "Check and accept"),
        (
            "Norrfeld Maschinenbau AG",
            "Ordinary dividend (EUR 1.35) and special dividend (EUR 4.50)",
            "Check and accept",
        ),
    ]


def test_the_demo_refuses_a_database_with_other_data(committing, desk):
    with pytest.raises(CommandError, match="already holds other data"):
        call_command("demo", stdout=io.StringIO())
