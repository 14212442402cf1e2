import hashlib
from decimal import Decimal

import pytest

from contracts.errors import NotAllowed
from contracts.files.errors import BadRows
from contracts.models import (
    AuditEntry,
    Company,
    Contract,
    Dividend,
    Import,
    Position,
    Settlement,
)
from contracts.reference.roles import ANALYST, APPROVER
from events.services.imports import GivenFile, preview_import
from notices.services.approval import FourEyes
from tests.events.imports.samples import CLEAN, CONTRACTS, FILES
from tests.support import queue
from tests.support.desk import ordinary, special


def test_natixis_from_files_alone_and_again_without_effect(desk, load):
    desk.at("2015-05-21 18:00").member_user("A")
    files = [
        ("companies", CONTRACTS, None, 4),
        ("series", (FILES / "report-with-title.csv").read_bytes(), "2015-05-21", 10),
        ("settlements", (FILES / "german-unicode.txt").read_bytes(), "2015-05-21", 10),
        ("closes", "ISIN,Date,Close\nFR0000120685,20/05/2015,7.31\nFR0000120685,21/05/2015,7.250", None, 2),
        ("dividends", "Name;Ex-Tag;Dividende\nnatixis sa;02.02.2015;0,10 €", None, 1),
        (
            "positions",
            "Member,Account,Contract,Expiry,C/P,Strike,Long,Short\nA,Market maker,KN1,Jun15,C,6.4,12,0",
            "2015-05-21",
            1,
        ),
    ]
    for kind, content, on, rows in files:
        assert load(kind, content, on) == (rows, 0, 0)
    entries = AuditEntry.objects.exclude(action="imported").count()
    for kind, content, on, rows in files:
        assert load(kind, content, on) == (0, 0, rows)
    assert AuditEntry.objects.exclude(action="imported").count() == entries
    assert Import.objects.last().sha256 == hashlib.sha256(CONTRACTS.encode()).hexdigest()

    market_event = desk.enter(Company.objects.get().listings.get(), "2015-05-22", ordinary("0.20"), special("0.14"))
    desk.announce(market_event)
    adjustment = desk.advance(market_event).current.adjustment
    assert adjustment.lines.get(old_strike=4).equalisation == Decimal("-0.08")
    assert (Dividend.objects.get().amount, Position.objects.values_list("account", "long").get()) == (
        Decimal("0.1"),
        ("market_maker", 12),
    )


def test_one_bad_row_stores_nothing_and_every_error_is_given(desk, load):
    with pytest.raises(BadRows) as refusal:
        load(
            "companies",
            CONTRACTS
            + (
                "\nFR0000120686;X;PAR;X1;Option;1;XPAR;EUR\nFR0000120685;Other;PAR;X2;Option;1;;\nFR0000120685;;LSE;X3;;;;"
            ),
        )
    assert [problem[:3] for problem in refusal.value.problems] == [
        (6, "ISIN", "FR0000120686"),
        (7, "Société", "Other"),
        (8, "Marché", "LSE"),
    ]
    assert (Company.objects.count(), Import.objects.count()) == (0, 0)


def test_a_preview_stores_nothing(desk):
    job = preview_import(file=GivenFile("companies", "file", CONTRACTS.encode()), **desk.acting())
    assert (job.counts["added"], Contract.objects.count(), Import.objects.count()) == (4, 0, 0)


def test_importing_the_last_missing_price_sets_the_adjustment_going(committing, desk, announced, load):
    desk.after_the_close(announced)
    load("closes", "isin;close\nFR0000120685;7,25", "2015-05-21")
    queue.work_off(desk.now)
    assert desk.notice(announced).state == "draft"
    load("settlements", CLEAN, "2015-05-21")
    queue.work_off(desk.now)
    assert desk.notice(announced).state == "submitted"


def test_whoever_imported_an_input_cannot_approve(desk, announced, final, load):
    both = desk.user("both", ANALYST, APPROVER)
    assert load("settlements", CLEAN.replace("1200", "1300"), "2015-05-21", by=both) == (0, 1, 9)
    with pytest.raises(FourEyes):
        desk.approve(desk.advance(announced), by=both)
    with pytest.raises(NotAllowed):
        load("settlements", CLEAN, "2015-05-21", by=desk.approver)


def test_an_unknown_figure_leaves_the_stored_one(desk, final, load):
    assert load("settlements", "contract;expiry;settle;oi\nKN6;Jun15;N/A;301", "2015-05-21") == (0, 1, 0)
    assert Settlement.objects.values_list("price", "open_interest").get(series=desk.series["KN6-1"]) == (
        Decimal("7.0512"),
        301,
    )
