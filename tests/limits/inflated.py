"""Small files and bodies that would be huge once read, each with the words of its refusal."""

import io
import struct
import zipfile

import xlwt

from tests.support.workbooks import xlsx

MB = 1024 * 1024
HEAD = b"strike,lot\n"


def old_workbook(fill, sheets=1):
    book, content = xlwt.Workbook(), io.BytesIO()
    for number in range(sheets):
        sheet = book.add_sheet(f"S{number}")
        for place, (heading, figure) in enumerate((("strike", 7), ("lot", 100))):
            sheet.write(0, place, heading)
            sheet.write(1, place, figure)
        fill(sheet)
    book.save(content)
    return content.getvalue()


def old_workbook_that_claims(rows, columns):
    content, true = old_workbook(lambda sheet: None), struct.pack("<HHIIHH", 0x200, 14, 0, 2, 0, 2)
    assert true in content
    return content.replace(true, struct.pack("<HHIIHH", 0x200, 14, 0, rows, 0, columns))


def workbook(rows="", after="", texts=None, sheets=1, more=None):
    """Each sheet has a table of two rows, followed by this XML."""
    content = io.BytesIO()
    plain = zipfile.ZipFile(io.BytesIO(xlsx(*[[["strike", "lot"], [7, 100]]] * sheets)))
    parts = {name: plain.read(name).decode() for name in plain.namelist()}
    table = (
        '<row r="1"><c r="A1" t="inlineStr"><is><t>strike</t></is></c><c r="B1" t="inlineStr"><is><t>lot</t></is></c>'
        '</row><row r="2"><c r="A2"><v>7</v></c><c r="B2"><v>100</v></c></row>'
    )
    sheet = f'<worksheet><dimension ref="A1:XFD1048576"/><sheetData>{table}{rows}</sheetData>{after}</worksheet>'
    parts |= {name: sheet for name in parts if name.startswith("xl/worksheets/")}
    parts |= {"xl/sharedStrings.xml": texts or "<sst/>", **(more or {})}
    with zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as package:
        for name, text in parts.items():
            package.writestr(name, text)
    return content.getvalue()


def cell_at(reference):
    return f'<row><c r="{reference}"><v>1</v></c></row>'


def one_text_in_many_cells(length, cells):
    return workbook('<row><c t="s"><v>1</v></c></row>' * cells, texts=f"<sst><si/><si><t>{'x' * length}</t></si></sst>")


def repeated_text(sheet):
    for row in range(2, 12_000):
        sheet.write(row, 0, "x" * 32_000)


REPEATED = (
    '<table:table-row table:number-rows-repeated="1000000"><table:table-cell office:value-type="float" '
    'office:value="1" table:number-columns-repeated="16000"/></table:table-row>'
)
SPANS, DAMAGED, LONG_CELL = "spans more than 12,000,000 cells", "damaged", "a cell of more than 131,072 characters"
LONG_ROW = "has more than 1,000,000 characters"

FILES = {
    "xls with a cell at IV65536": (lambda: old_workbook(lambda sheet: sheet.write(65535, 255, 1)), SPANS),
    "xls with many tall sheets": (lambda: old_workbook(lambda sheet: sheet.write(65535, 0, 1), 200), "2,200,000 rows"),
    "xls with tall merges": (
        lambda: old_workbook(lambda sheet: sheet.merged_ranges.append((2, 65535, 0, 255)), 200),
        "2,200,000 rows",
    ),
    "xls with many sheets": (lambda: old_workbook(lambda sheet: None, 1001), "more than 1,000 sheets"),
    "xls that repeats a text": (lambda: old_workbook(repeated_text), "300 MB of text"),
    "xls that claims to be huge": (lambda: old_workbook_that_claims(2**32 - 1, 65535), "read 1 row"),
    "xlsx with a cell at XFD1048576": (lambda: workbook(cell_at("XFD1048576")), SPANS),
    "xlsx with a far cell on each sheet": (lambda: workbook(cell_at("CV50000"), sheets=20), SPANS),
    "xlsx with a far cell that has no reference": (
        lambda: workbook('<row r="1000000"><c r="ZZ1"/><c><v>1</v></c></row>'),
        SPANS,
    ),
    "xlsx that claims to be huge": (workbook, "read 1 row"),
    "xlsx that repeats a text": (lambda: one_text_in_many_cells(32_000, 100_000), "300 MB of text"),
    "xlsx with a huge shared text": (lambda: one_text_in_many_cells(40 * MB, 50), LONG_CELL),
    "xlsx that claims many texts": (lambda: workbook(texts='<sst uniqueCount="4000000000"/>'), "12,000,000 texts"),
    "xlsx with a huge cell": (
        lambda: workbook(f'<row><c t="inlineStr"><is><t>{"x" * 40 * MB}</t></is></c></row>'),
        f"Row 3 has {LONG_CELL}",
    ),
    "xlsx with many merges": (lambda: workbook(after='<mergeCell ref="A3:B4"/>' * 500_001), "500,000 merged"),
    "xlsx with one huge merge": (lambda: workbook(after='<mergeCell ref="C1:XFD1048576"/>'), "read 1 row"),
    "xlsx nested without end": (lambda: workbook("<a>" * 10_000_000), DAMAGED),
    "xlsx with a huge tag": (lambda: workbook(f'<row x="{"x" * 40 * MB}"/>'), DAMAGED),
    "ods of repeated cells": (lambda: workbook(more={"content.xml": REPEATED}), "another kind of document"),
    **{
        f"one line of {mark!r}": (lambda mark=mark: b"x" + mark.encode() * (50 * MB - 1), f"Row 1 {LONG_ROW}")
        for mark in ",;\t "
    },
    "one line in UTF-16": (lambda: ("ab|" * 8 * MB).encode("utf-16"), f"Row 1 {LONG_ROW}"),
    "one line in Windows-1252": (lambda: ("é€;" * 16 * MB).encode("cp1252"), f"Row 1 {LONG_ROW}"),
    "a huge line below the table": (lambda: HEAD + b"7,100\n" * 99 + b"," * 49 * MB, f"Row 101 {LONG_ROW}"),
    "a row that quotes spread over lines": (lambda: HEAD + (b'"\n",' + b"ab," * 99) * 160_000, f"Row 2 {LONG_ROW}"),
    "many wide rows": (lambda: HEAD + (b"7,100" + b"," * 200_000 + b"\n") * 250, "Row 2 has 200,002 cells"),
    "empty lines": (lambda: HEAD + b"\r" * 49 * MB, "more than 500,000 rows"),
    "short rows under a wide header": (
        lambda: b"strike,lot," + b",".join(b"x%d" % n for n in range(250)) + b"\n" + b"7,100\n" * 200_000,
        "read 200000 row",
    ),
}


def listed(item, size):
    return b"[" + (item + b",") * (size // (len(item) + 1) - 1) + item + b"]"


def keyed(count, first=0):
    return b"{" + b",".join(b'"%x":0' % number for number in range(first, first + count)) + b"}"


ITEMS = "objects, lists or items of lists"
BODIES = {
    "objects": (lambda: listed(b"{}", 39 * MB), ITEMS),
    "lists": (lambda: listed(b"[]", 39 * MB), ITEMS),
    "numbers": (lambda: listed(b"10", 39 * MB), ITEMS),
    "texts with brackets": (lambda: listed(b'"]\\""', 39 * MB), ITEMS),
    "objects in UTF-16": (lambda: listed(b"{}", 19 * MB).decode().encode("utf-16"), ITEMS),
    "lists without end": (lambda: b"[" * 39 * MB, ITEMS),
    "deep lists": (lambda: b"[" * 400_000 + b"]" * 400_000, "nested too deeply"),
    "keys in one object": (lambda: keyed(2_000_000), "1,000 different keys"),
    "keys in many objects": (
        lambda: b"[" + b",".join(keyed(500, 500 * place) for place in range(2000)) + b"]",
        "1,000 different keys",
    ),
    "a huge number": (lambda: b"9" * 39 * MB, "must be a JSON object|Expected a dictionary"),
}
