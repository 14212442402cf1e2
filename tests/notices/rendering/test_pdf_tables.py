"""Long tables, whose text Exdate writes into the PDF itself, read back from the file."""

import io
import re
from datetime import UTC, datetime

import pytest
from django.template.loader import render_to_string
from fontTools.ttLib import TTFont
from pypdf import PdfReader

from notices.document.blocks import columns, table
from notices.rendering import full_pages
from notices.rendering.layout import table_for_pdf
from notices.rendering.pdf import html_to_pdf
from notices.rendering.pdf_strips import RowsLost
from notices.rendering.strips import ladder_in_strips
from tests.support.reading import pdf_pages, pdf_text

NOW = datetime(2026, 1, 5, tzinfo=UTC)
BETWEEN_THE_MARGINS = 168 / 25.4 * 72


def pdf_of(block, operator="Operator"):
    content = {"language": "en", "operator": operator, "market": "Paris", "kind": "Notice", "closing": ["The end."]}
    context = {"content": content, "sections": [{"title": "Rows", "blocks": [block]}], "now": NOW}
    return html_to_pdf(render_to_string("pdf/notice.html", context), now=NOW, blocks=[block])


def payments(count):
    return [[f"No{place}", "Verkäufer", f"−{place**2},05", f"{place} → 7"] for place in range(count)]


def long_table(rows):
    return table_for_pdf(table(columns(["Series", "Größe"], ["Payment", "Lot"]), rows, "Caption"))


def drawn_rows(page, cells):
    """For each line of so many cells: its font, its glyphs, and the points where each cell begins and ends."""
    for operands, operator in page.get_contents().operations:
        if operator == b"Tf":
            font, size = page["/Resources"]["/Font"][operands[0]]["/DescendantFonts"][0], float(operands[1]) / 1000
            runs = zip(font["/W"][::2], font["/W"][1::2], strict=True)
            widths = {glyph: width for first, run in runs for glyph, width in enumerate(run, first)}
        elif operator == b"TJ" and len(operands[0]) == 2 * cells and isinstance(operands[0][0], int):
            reached, used, spans = 0, set(), []
            for back, text in zip(operands[0][::2], operands[0][1::2], strict=True):
                *own, space = (int(code, 16) for code in re.findall("....", text.original_bytes.hex()))
                start = reached - back
                end = start + sum(widths[glyph] for glyph in own)
                reached, used = end + widths[space], {*used, *own} - {space}
                spans.append((start * size, end * size))
            yield font, used, spans


@pytest.fixture(scope="module")
def long():
    return pdf_of(long_table(payments(203)))


def test_every_row_is_there_once_and_in_order_under_the_heads_of_its_page(long):
    pages = pdf_pages(long)
    rows = [row for page in pages for row in re.findall(r"No\d+ \S+ \S+ \d+ → 7", page)]
    assert rows == [" ".join(row) for row in payments(203)]
    assert len(pages) == 4
    assert all("Caption Series Größe Payment Lot No" in page for page in pages)


def test_words_begin_and_figures_end_one_below_the_other(long):
    rows = [spans for page in PdfReader(io.BytesIO(long)).pages for _, _, spans in drawn_rows(page, 4)]
    assert len(rows) == 203
    ((first, _, _, last),) = {(series[0], word[0], payment[1], lot[1]) for series, word, payment, lot in rows}
    assert (first, last) == pytest.approx((0, BETWEEN_THE_MARGINS), abs=0.01)


def test_the_glyphs_that_only_the_rows_use_are_embedded(long):
    font, used, _ = list(drawn_rows(PdfReader(io.BytesIO(long)).pages[-1], 4))[-1]
    embedded = TTFont(io.BytesIO(font["/FontDescriptor"]["/FontFile2"].get_data()))
    assert len(used) == len(set("".join(payments(203)[-1])) - {" "})
    assert all(embedded["glyf"][embedded.getGlyphName(glyph)].numberOfContours for glyph in used)


def test_a_table_too_wide_for_the_page_is_set_smaller_and_no_cells_overlap():
    heads = columns([], ["Variation margin of the day"] * 9)
    content = pdf_of(table_for_pdf(table(heads, [["−123456789012.50"] * 9] * 41)))
    *_, (_, _, spans) = drawn_rows(PdfReader(io.BytesIO(content)).pages[0], 9)
    edges = [edge for span in spans for edge in span]
    assert edges == sorted(set(edges))
    assert (edges[0], edges[-1]) == pytest.approx((0, BETWEEN_THE_MARGINS), abs=0.1)
    assert pdf_text(content).count("Variation margin of the day") == 9


def test_a_long_ladder_has_every_pair_once():
    pairs = [[f"{place}.50", f"{place}.25"] for place in range(1, 402)]
    content = pdf_of(ladder_in_strips({"caption": "KN1", "labels": ["Old", "New"], "pairs": pairs}))
    assert sorted(re.findall(r"([\d.]+) → ([\d.]+)", pdf_text(content))) == sorted(map(tuple, pairs))
    assert all("KN1 Old → New" in page for page in pdf_pages(content))


def test_a_table_with_a_letter_that_the_typeface_lacks_is_still_whole():
    text = pdf_text(pdf_of(long_table([*payments(40), ["No40", "☃", "1", "2"]])))
    assert re.findall(r"No(\d+)", text) == [str(place) for place in range(41)]


def test_no_pdf_is_made_if_rows_found_no_place_in_it():
    with pytest.raises(RowsLost):
        html_to_pdf("<p>No table</p>", now=NOW, blocks=[long_table(payments(41))])


def test_the_closing_words_take_some_rows_along_to_a_new_page():
    _, last = pdf_pages(pdf_of(long_table(payments(48))))  # these rows just fill the first page
    assert "No47 " in last
    assert "The end." in last


def test_the_foot_of_a_page_keeps_the_operators_name_as_text():
    name = '"A" <b> & \\B'
    assert f"{name} · Notice Draft Page 1 of 1" in pdf_text(pdf_of(long_table(payments(1)), operator=name))


@pytest.mark.parametrize(("count", "label"), [(391, "Lot"), (1000, "Lot"), (700, "A label that takes four lines " * 7)])
def test_repeating_a_full_page_gives_the_pages_that_laying_out_each_would(monkeypatch, count, label):
    block = table_for_pdf(table(columns(["Series", "Größe"], ["Payment", label.strip()]), payments(count), "Caption"))
    assert full_pages.long_runs(block["strips"])
    repeated = pdf_pages(pdf_of(block))
    monkeypatch.setattr(full_pages, "LEAST_LAID_OUT", count)
    assert repeated == pdf_pages(pdf_of(block))
    assert re.findall(r"No(\d+) ", " ".join(repeated)) == [str(place) for place in range(count)]
    assert all(f"Page {place} of {len(repeated)}" in page for place, page in enumerate(repeated, 1))
