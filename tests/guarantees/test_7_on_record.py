from unittest import mock

import pytest
from django.db import IntegrityError, transaction

from contracts.models import AuditEntry, ClosingPrice
from notices.admin.timeline import timeline


def test_an_events_whole_life_is_on_record_with_who_did_it(desk, announced, published):
    steps = [(entry.who, entry.action) for entry in reversed(timeline(announced.event)) if entry.action != "revised"]
    assert steps == [
        *[("analyst", "added"), ("Exdate", "reached"), ("analyst", "submitted"), ("approver", "approved")],
        *[("analyst", "priced")] * 4,
        *[("analyst", "added"), ("Exdate", "calculated"), ("Exdate", "submitted")],
        *[("approver", "applied"), ("approver", "approved"), ("approver", "issued")],
        *[("Exdate", "published"), ("Exdate", "published")],
    ]


def test_a_change_records_when_and_the_values_before_and_after(desk, announced, final):
    desk.at("2015-05-21 18:05").cum_price(announced, "7.26")
    entry = AuditEntry.objects.first()
    assert (entry.at, entry.actor, entry.before, entry.after) == (
        desk.now,
        desk.analyst,
        {"price": "7.25"},
        {"price": "7.26"},
    )


def test_a_bulk_write_records_each_figure(desk, final):
    entry = AuditEntry.objects.get(action="priced", summary__contains="KN6")
    assert entry.after[str(desk.series["KN6-1"].pk)] == ["7.0512", 300]


def test_a_change_that_cannot_be_recorded_is_not_made(desk, entered):
    with mock.patch.object(AuditEntry.objects, "bulk_create", side_effect=MemoryError), pytest.raises(MemoryError):
        desk.close(entered.listing(), "2015-04-14", "7.41")
    assert not ClosingPrice.objects.exists()


def test_nobody_can_change_the_trail(desk):
    for attempt in (lambda: AuditEntry.objects.update(summary=""), AuditEntry.objects.all().delete):
        with pytest.raises(IntegrityError, match="cannot be changed"), transaction.atomic():
            attempt()
    root, entry = desk.browser(desk.user("root", is_superuser=True)), AuditEntry.objects.first()
    for page in ("change", "delete"):
        assert root.post(f"/admin/contracts/auditentry/{entry.pk}/{page}/", {"post": "yes"}).status_code == 403


def test_no_password_hash_reaches_the_trail(desk):
    assert desk.analyst.password not in str(list(AuditEntry.objects.values()))
