"""Reading what the product sends out, as a member would."""

import csv
import html
import io
import re

from pypdf import PdfReader

from notices.document.blocks import paragraphs


def _spaced(text):
    return " ".join(text.split())


def pdf_pages(content):
    return [_spaced(page.extract_text()) for page in PdfReader(io.BytesIO(bytes(content))).pages]


def pdf_text(content):
    return " ".join(pdf_pages(content))


def page_text(response):
    return _spaced(html.unescape(re.sub(r"<[^>]+>", " ", response.content.decode())))


def csv_rows(content):
    return list(csv.DictReader(io.StringIO(bytes(content).decode())))


def words(notice):
    """The sentences of the notice's current revision."""
    notice.refresh_from_db()
    return _spaced(" ".join(paragraphs(notice.current.content)))


def file_of(notice, kind="pdf"):
    content = notice.documents.get(kind=kind).content
    return pdf_text(content) if kind == "pdf" else csv_rows(content)
