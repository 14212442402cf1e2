import hashlib
from contextlib import contextmanager
from datetime import date
from decimal import Decimal

import pytest
from django.core.management import CommandError, call_command
from django.db import connection, transaction

from contracts.db import triggers
from contracts.models import SeriesTerms
from contracts.services.series import NewSeries, create_series
from events.calculation.rulebooks import RULEBOOKS
from events.models import Adjustment, MarketEvent
from notices.models import Counter, Notice, Revision
from notices.verification import findings


@contextmanager
def tampering():
    connection.check_constraints()  # PostgreSQL alters no table that has checks pending
    triggers.remove()
    yield
    connection.check_constraints()
    triggers.install()


def test_a_sound_database_passes_whatever_the_rulebooks_say_today(committing, published, capsys, monkeypatch):
    monkeypatch.setitem(RULEBOOKS, "euronext-2015", RULEBOOKS["eurex-2025"])
    call_command("verify")
    assert capsys.readouterr().out.startswith("All is in order. Notices checked: 2.")


def test_a_tampered_figure_is_named_and_the_command_fails(published, capsys):
    line = published.current.adjustment.lines.filter(strike=Decimal("6.27")).first()
    with tampering():
        type(line).objects.filter(pk=line.pk).update(strike=Decimal("6.28"))
    with pytest.raises(CommandError, match="not as it should be") as raised:
        call_command("verify")
    assert raised.value.returncode == 1
    named = (
        f"Notice CA150521DE1: the strike of {line.contract} series {line.series_id} is stored "
        "as 6.28, but its inputs give 6.27."
    )
    assert named in capsys.readouterr().out


def test_a_tampered_pdf_is_caught_even_with_a_new_hash(published):
    pdf = published.documents.filter(kind="pdf")
    with tampering():
        pdf.update(content=b"%PDF forged")
    assert findings() == ["Notice CA150521DE1: its PDF does not match its SHA-256."]
    with tampering():
        pdf.update(sha256=hashlib.sha256(b"%PDF forged").hexdigest())
    assert findings() == ["Notice CA150521DE1: its PDF is not the one that the audit trail records as published."]
    with tampering():
        pdf.delete()
    assert findings() == ["Notice CA150521DE1: its PDF is missing."]


def other_inputs(**changes):
    return lambda notice: Adjustment.objects.update(inputs={**notice.current.adjustment.inputs, **changes})


def a_later_split(notice):
    terms = SeriesTerms.objects.filter(adjusted=True).first()
    SeriesTerms.objects.create(series=terms.series, valid_from=date(2015, 5, 25), strike=1, lot_size=204)


def a_series_from_before(notice):
    contract = notice.market_event.contracts().filter(kind="option").first()
    create_series(contract, [NewSeries(date(2016, 6, 17), "C", Decimal(9), Decimal(100))], None)


def another_ladder(notice):
    summary = notice.current.adjustment.summary
    next(contract for contract in summary["contracts"] if contract["strikes"])["strikes"][0][1] = "0.77"
    Adjustment.objects.update(summary=summary)


FAULTS = {
    "ratio is stored as 0.5, but its inputs give 0.98014": lambda _: Adjustment.objects.update(ratio=Decimal("0.5")),
    "not the ones that it was calculated from": other_inputs(cum_price="7.25001"),
    "cannot be calculated": other_inputs(terms=[]),
    "strikes[0][1] is stored as 0.77": another_ladder,
    "its content is not what was approved": lambda _: Revision.objects.update(content={}),
    "CA150521DE2 is missing": lambda notice: Counter.objects.filter(pk=notice.counter_id).update(last=2),
    "CA150521DE1 is outside": lambda notice: Counter.objects.filter(pk=notice.counter_id).update(last=0),
    "X1: its number is not one that a counter gave": lambda notice: Notice.objects.filter(pk=notice.pk).update(
        number="X1"
    ),
    "Change feed: place 2 is missing": lambda notice: Notice.objects.filter(pk=notice.pk).update(sequence=7),
    "lot 100, version 0 from the ex date": lambda _: SeriesTerms.objects.filter(adjusted=True).first().delete(),
    "lot 99, version 0 before the ex date": lambda _: SeriesTerms.objects.filter(adjusted=False).update(lot_size=99),
    "changes on 25 May 2015, but no adjustment in force says so": a_later_split,
    "was left out": a_series_from_before,
    "is not the one last approved": lambda _: MarketEvent.objects.update(state="open", applied=None),
}


def test_each_kind_of_damage_is_named(published):
    for finding, damage in FAULTS.items():
        with transaction.atomic():
            with tampering():
                damage(Notice.objects.get(pk=published.pk))
            assert finding in "\n".join(findings())
            transaction.set_rollback(True)
    assert findings() == []


def test_a_missing_trigger_is_named(db):
    triggers.remove()
    assert "The trigger notices_document_guard_0 is missing. Run `migrate` to put it back." in findings()
