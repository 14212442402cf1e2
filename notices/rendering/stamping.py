"""Turning a draft PDF into the published one, by filling in its blanks. No page is laid out again."""

import hashlib
import io
import re
from collections.abc import Mapping
from datetime import UTC, datetime
from typing import Any, NamedTuple
from xml.sax.saxutils import escape

from .blanks import Blank


class Stamp(NamedTuple):
    """All that approval changes."""

    texts: Mapping[Blank, str]
    title: str
    now: datetime
    csv_name: str
    csv: bytes


def stamped(draft: bytes, basis: str, stamp: Stamp) -> bytes | None:
    """None if the draft will not do: it is damaged, has no blanks for this `basis`, or a text does not fit."""
    from pypdf import PdfWriter
    from pypdf.errors import PyPdfError

    try:
        pdf = PdfWriter(clone_from=io.BytesIO(draft), keep_initial_header=True)
    except PyPdfError:  # a damaged draft must not keep an approved notice from going out
        return None
    resources: Any = pdf.pages[0]["/Resources"]
    forms = (form.get_object() for form in resources["/XObject"].values())
    blanks = {form["/Blank"]: form for form in forms if form.get("/Basis") == basis}
    if not all(blank.name in blanks and blank.takes(text) for blank, text in stamp.texts.items()):
        return None
    for blank, text in stamp.texts.items():
        form = blanks[blank.name]
        form.set_data(re.sub(rb"\[.*\] TJ", blank.operator(text), form.get_data()))
    _describe(pdf, stamp)
    _replace_attachment(pdf, stamp)
    pdf.generate_file_identifiers()
    output = io.BytesIO()
    pdf.write(output)
    return output.getvalue()


def _describe(pdf: Any, stamp: Stamp) -> None:
    """PDF/A wants the title and the date twice, and alike."""
    moment = stamp.now.astimezone(UTC)
    pdf.add_metadata({"/Title": stamp.title, "/CreationDate": f"D:{moment:%Y%m%d%H%M%S}Z"})
    xmp = pdf.root_object["/Metadata"]
    text = xmp.get_data().decode()
    text = re.sub(r"(<dc:title>.*?<rdf:li[^>]*>)[^<]*", lambda head: head[1] + escape(stamp.title), text, count=1)
    xmp.set_data(re.sub(r"(?<=<xmp:CreateDate>)[^<]*", f"{moment:%Y-%m-%dT%H:%M:%S}Z", text).encode())


def _replace_attachment(pdf: Any, stamp: Stamp) -> None:
    from pypdf.generic import ByteStringObject, NameObject, NumberObject, TextStringObject

    names = pdf.root_object["/Names"]["/EmbeddedFiles"]["/Names"]
    name, file = TextStringObject(stamp.csv_name), names[1].get_object()
    names[0] = file[NameObject("/F")] = file[NameObject("/UF")] = name
    content, moment = file["/EF"]["/F"], TextStringObject(f"D:{stamp.now.astimezone(UTC):%Y%m%d%H%M%S}Z")
    content.set_data(stamp.csv)
    content["/Params"].update(
        {
            NameObject("/CheckSum"): ByteStringObject(hashlib.md5(stamp.csv, usedforsecurity=False).digest()),
            NameObject("/Size"): NumberObject(len(stamp.csv)),
            NameObject("/CreationDate"): moment,
            NameObject("/ModDate"): moment,
        }
    )
