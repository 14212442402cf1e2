import hashlib

import pytest
from django.db import IntegrityError, connection, transaction

from contracts.models import Operator
from events.models import Adjustment, AdjustmentLine
from notices.models import Document, Notice, Revision
from notices.services.drafting import discard_event
from notices.services.publishing import _release
from notices.services.transitions import WrongState
from tests.support.reading import page_text


def test_the_database_refuses_every_edit_and_every_delete(published):
    notice = Notice.objects.filter(pk=published.pk)
    edits = [
        lambda: notice.update(number="CA150521DE9"),
        lambda: notice.update(state="submitted", number=None, approved_by=None, approved_at=None),
        lambda: notice.update(state="approved"),
        lambda: notice.update(company_name="Another"),
        lambda: notice.update(published_at=None),
        lambda: Revision.objects.update(content={}),
        lambda: Document.objects.update(content=b"forged"),
        lambda: Adjustment.objects.update(ratio=1),
        lambda: AdjustmentLine.objects.update(strike=1),
    ]
    deletes = [
        f"DELETE FROM {model._meta.db_table}" for model in (Notice, Revision, Document, Adjustment, AdjustmentLine)
    ]
    for attempt in [*edits, *(lambda sql=sql: connection.cursor().execute(sql) for sql in deletes)]:
        with pytest.raises(IntegrityError, match=r"permanent|never edited"), transaction.atomic():
            attempt()


def test_a_second_rendering_is_thrown_away(desk, published):
    pdf = published.documents.get(kind="pdf")
    desk.publish(published)
    _release(published, {"pdf": b"a slower worker's copy", "csv": b""}, desk.now)
    assert hashlib.sha256(published.documents.get(kind="pdf").content).hexdigest() == pdf.sha256


def test_later_changes_to_the_reference_data_do_not_reach_the_notice(desk, announced, published):
    member = desk.browser(desk.member_user("A"))
    desk.save(announced.event.company, name="Renamed SA")
    desk.save(announced.market, by=desk.administrator, language="de", desk_contact="new@desk.example")
    desk.save(Operator(id=1, name="Exdate", disclaimer="New small print."), by=desk.administrator)

    text = page_text(member.get(f"/notices/{published.pk}/"))
    assert "Natixis SA announced the event" in text
    assert not [news for news in ("Renamed", "new@desk.example", "New small print") if news in text]


def test_the_event_cannot_be_discarded_from_under_it(desk, announced):
    with pytest.raises(WrongState, match="stays on record"):
        discard_event(event=announced.event, **desk.acting())
