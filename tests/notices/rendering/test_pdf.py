import io
import re
from decimal import Decimal

from PIL import Image
from pypdf import PdfReader

from contracts.models import Operator
from contracts.services.positions import Holding, record_positions
from contracts.services.prices import Quote, record_settlements
from contracts.services.series import NewSeries, list_series
from notices.services.publishing import render_draft
from tests.support.desk import day
from tests.support.reading import csv_rows, page_text, pdf_pages, pdf_text


def picture():
    content = io.BytesIO()
    Image.new("RGB", (60, 20), "navy").save(content, "PNG")
    return content.getvalue()


def reader(content):
    return PdfReader(io.BytesIO(bytes(content)))


def test_the_final_notice_has_every_figure(published):
    text = pdf_text(published.documents.get(kind="pdf").content)
    for figures in (
        "CA150415DE1 of 15 April 2015",
        "7.25 − 0.20 − 0.14",
        "R is 0.98014",
        "KN8 Dividend future 10000 10203",
        "6.40 → 6.27",
        "KN6 2015-06-19 102 7.0512 6.9112",
        "2015-05-22 0.20 0.98014 0.1960",
        "2015-12-18 Call 4.00 3.92 102 2.93 −0.08 writer",
    ):
        assert figures in text
    assert "2016-06-17 Put" not in text  # no open interest, so no payment
    assert "DRAFT" not in text


def test_it_is_an_a4_pdf_a_3b_with_the_series_inside(published):
    files = {document.kind: bytes(document.content) for document in published.documents.all()}
    pdf = reader(files["pdf"])
    assert [round(float(side)) for side in pdf.pages[0].mediabox[2:]] == [595, 842]
    assert (pdf.xmp_metadata.pdfaid_part, pdf.xmp_metadata.pdfaid_conformance) == ("3", "B")
    assert pdf.attachments["PAR-CA150521DE1.csv"] == [files["csv"]]
    fonts = {
        font["/BaseFont"].split("+")[1]
        for page in pdf.pages
        for font in page["/Resources"]["/Font"].values()
        for font in [font.get_object()]
    }
    assert all(font.startswith("Plex") for font in fonts)
    row = csv_rows(files["csv"])[0]
    assert [row[name] for name in ("old_strike", "new_strike", "old_lot_size", "new_lot_size", "equalisation")] == [
        "6.40",
        "6.27",
        "100",
        "102",
        "-0.02",
    ]


def final_with_a_chain(desk, announced, count):
    contract = desk.series["KN1-1"].contract
    chain = [NewSeries(day("2016-03-18"), "C", Decimal(10 + place), Decimal(100)) for place in range(count)]
    list_series(contract=contract, series=chain, listed_on=None, **desk.acting())
    desk.after_the_close(announced)
    quotes = dict.fromkeys(contract.series.values_list("pk", flat=True), Quote(Decimal(2), 5))
    record_settlements(contract=contract, day=announced.settlement_day, quotes=quotes, **desk.acting())
    return desk.run_evening(announced)


def test_a_long_draft_has_its_watermark_page_numbers_and_table_heads_on_every_page(desk, announced):
    final = final_with_a_chain(desk, announced, 200)
    render_draft(notice=final, now=desk.now)

    pages = pdf_pages(final.current.draft_pdf.content)
    assert all(f"Page {place} of {len(pages)}" in text and "DRAFT" in text for place, text in enumerate(pages, 1))
    with_rows = [text for text in pages if "2016-03-18" in text]
    assert len(with_rows) >= 3
    assert all("Paid by" in text for text in with_rows)
    assert "2016-03-18 Call 209.00 204.85 102 2.00 −0.05 writer" in with_rows[-1]


def test_a_long_statement_has_every_position_once(desk, announced):
    final = desk.publish(desk.approve(final_with_a_chain(desk, announced, 100)))
    user, contract = desk.member_user("A"), desk.series["KN1-1"].contract
    holdings = {(series.pk, "house"): Holding(3, 0) for series in contract.series.filter(expiry="2016-03-18")}
    record_positions(member=user.member, contract=contract, day=day("2015-05-21"), holdings=holdings, **desk.acting())

    text = pdf_text(desk.browser(user).get(f"/notices/{final.pk}/statement/pdf/").content)
    assert re.findall(r"KN1 C 2016-03-18 (\d+)\.00 →", text) == [str(strike) for strike in range(10, 110)]
    assert "109.00 → 106.84 100 → 102 3 0 0.15" in text


def test_users_text_stays_text_and_the_logo_is_shown(desk, entered):
    name = '<img src="logo"> {{ 7|add:1 }} {ex_date} & Co'
    desk.save(entered.event.company, name=name)
    desk.save(Operator(id=1, name="Operator", logo=picture()), by=desk.administrator)
    first = desk.publish(desk.announce(entered))
    content = first.documents.get(kind="pdf").content

    assert f"{name} announced" in pdf_text(content)
    assert len(reader(content).pages[0].images) == 1
    response = desk.browser(desk.member_user("A")).get(f"/notices/{first.pk}/")
    assert name in page_text(response)
    assert b"<img" not in response.content
