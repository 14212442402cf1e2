"""An approved notice is its draft with the blanks filled in."""

import io
from datetime import date

import pytest
from django.db import IntegrityError
from django.utils import translation
from PIL import Image
from pypdf import PdfReader

from contracts.models import Operator
from events.results.wording import day
from notices.models import DraftPdf
from notices.rendering import pdf
from notices.rendering.blanks import ISSUE_DATE
from notices.services.drafting import keep_number
from notices.services.publishing import render_draft
from tests.support.reading import pdf_pages, pdf_text


def png():
    file = io.BytesIO()
    Image.new("RGB", (40, 20), "navy").save(file, "PNG")
    return file.getvalue()


def published_text(desk, approved):
    return pdf_text(desk.publish(approved).documents.get(kind="pdf").content)


@pytest.fixture
def final(desk, final):
    desk.publish(desk.notice(final.market_event, "first"))
    return final


@pytest.fixture
def layouts(monkeypatch):
    made, lay_out = [], pdf.html_to_pdf
    monkeypatch.setattr(pdf, "html_to_pdf", lambda *given, **named: made.append(1) or lay_out(*given, **named))
    return made


def test_the_published_pdf_is_not_laid_out_again_and_says_what_a_fresh_one_would(desk, final, layouts):
    render_draft(notice=final, now=desk.now)
    assert "DRAFT" in pdf_text(DraftPdf.objects.get(revision=final.revision).content)
    notice = desk.publish(desk.approve(final))
    assert len(layouts) == 1

    content, csv = bytes(notice.documents.get(kind="pdf").content), bytes(notice.documents.get(kind="csv").content)
    afresh = pdf.notice_pdf(notice, csv, desk.now)
    assert [sorted(page.split()) for page in pdf_pages(content)] == [sorted(page.split()) for page in pdf_pages(afresh)]
    assert all("CA150521DE1" in page for page in pdf_pages(content))
    read = PdfReader(io.BytesIO(content))
    assert dict(read.attachments) == {"PAR-CA150521DE1.csv": [csv]}
    assert read.metadata.title == read.xmp_metadata.dc_title["x-default"] == "Final notice CA150521DE1: Natixis SA"
    assert read.metadata.creation_date == desk.now
    assert "draft" not in str(read.metadata).lower() + read.root_object["/Metadata"].get_data().decode().lower()


def test_a_new_logo_has_the_notice_laid_out_again(desk, final, layouts):
    render_draft(notice=final, now=desk.now)
    approved = desk.approve(final)
    Operator.objects.update_or_create(id=1, defaults={"name": "Exdate", "logo": png()})
    assert "CA150521DE1" in published_text(desk, approved)
    assert len(layouts) == 2


def test_a_number_too_long_for_its_blank_has_the_notice_laid_out_again(desk, entered, layouts):
    first, number = desk.notice(entered, "first"), "W" * 30
    keep_number(notice=first, number=number, **desk.acting())
    render_draft(notice=(first := desk.submit(first)), now=desk.now)
    assert number in published_text(desk, desk.approve(first))
    assert len(layouts) == 2


@pytest.mark.parametrize("end", [None, 300])
def test_a_draft_without_blanks_or_a_damaged_one_is_not_used(desk, final, end):
    DraftPdf.objects.create(revision=final.revision, content=pdf.html_to_pdf("<p>Old draft</p>", now=desk.now)[:end])
    text = published_text(desk, desk.approve(final))
    assert "CA150521DE1" in text
    assert "Old draft" not in text


@pytest.mark.parametrize("language", ["en", "de"])
def test_every_issue_date_fits_its_blank(language):
    with translation.override(language):
        assert all(ISSUE_DATE.takes(day(date(2027, month, 28))) for month in range(1, 13))


def test_nobody_edits_the_draft_that_will_be_published(desk, final):
    render_draft(notice=final, now=desk.now)
    with pytest.raises(IntegrityError, match="A draft is never edited"):
        DraftPdf.objects.update(content=b"Another ratio")
