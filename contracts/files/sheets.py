"""From a file's bytes to rows of cells, judging by its content and never by its name."""

import codecs
import csv
import io
import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import partial
from itertools import islice

from .archives import files_in
from .columns import RawCell
from .errors import Oversized, UnreadableFile
from .excel.marks import Marks
from .limits import (
    MAX_CELL_LENGTH,
    MAX_COLUMNS,
    MAX_FILLED_LINES,
    MAX_LINES,
    MAX_ROW_CELLS,
    MAX_ROW_LENGTH,
    TOO_LONG,
    TOO_MUCH_IN_A_CELL,
)
from .option_symbols import PADDED_SYMBOL

Row = Sequence[RawCell]
DELIMITERS = {
    ",": "commas",
    ";": "semicolons",
    "\t": "tabs",
    "|": "bars",
    "~": "tildes",
    "^": "carets",
    ":": "colons",
    " ": "spaces",
}

_OTHER_FILES = {
    rb"\s{0,9}%PDF": "a PDF",
    rb"\x89PNG|\xff\xd8\xff|GIF8[79]a|II\*\x00|MM\x00\*|RIFF.{4}WEBP|BM.{4}\x00{4}|.{4}ftyp(heic|avif)": "a picture",
    rb"\x1f\x8b|7z\xbc\xaf|Rar!\x1a|BZh[1-9]1AY|\xfd7zXZ": "a packed archive",
    rb"(\xef\xbb\xbf)?\s{0,99}<(\?xml|!doctype|html|table|svg)": "a web page or XML, whatever its name says",
    rb"\{\\rtf": "a text document",
}
_BYTE_ORDER_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF8: "utf-8-sig",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_ENCODING_NAMES = {"utf-8-sig": "UTF-8", "cp1252": "Windows-1252"}
_DECLARED = re.compile(r'"?sep=(.)"?[ \t,;]*(?:\r\n?|\n)', re.IGNORECASE)
_LINE_ENDS = "Has the file lost its line ends?"
SAVE_AS = "Save the table as CSV or as an Excel workbook."


@dataclass(frozen=True)
class Sheet:
    """One way to see the file as a table: a workbook's sheet, or its text cut at one delimiter."""

    form: str
    rows: Callable[[], Iterator[tuple[int, Row]]]  # each with the number that an editor shows for it
    name: str = ""
    delimiter: str = ""
    marks: Marks = field(default_factory=Marks)


def sheets_in(content: bytes, encoding: str | None = None) -> list[Sheet]:
    packed = files_in(content, most=1)
    if packed is None:
        return _plain_sheets(content, encoding)
    sheets = _plain_sheets(packed[0].content, encoding)
    if not any(sheet.name for sheet in sheets) and not re.search(rb"[\r\n]", packed[0].content):
        raise UnreadableFile(f"The archive holds another kind of document, not a table. {SAVE_AS}")
    return [replace(sheet, form=f"{sheet.form}, from an archive") for sheet in sheets]


def _plain_sheets(content: bytes, encoding: str | None) -> list[Sheet]:
    if content.startswith((b"PK\x03\x04", b"PK\x05\x06", b"\xd0\xcf\x11\xe0")):
        from .workbooks import workbook_sheets

        sheets = workbook_sheets(content)
        return [Sheet(f"Excel workbook, sheet “{name}”", rows, name=name, marks=rows.marks) for name, rows in sheets]
    for signature, what in _OTHER_FILES.items():
        if re.match(signature, content, re.DOTALL | re.IGNORECASE if b"html" in signature else re.NOFLAG):
            raise UnreadableFile(f"This is {what}, not a table. {SAVE_AS}")
    text, encoding = _decoded(content, encoding)
    if not text or text.isspace():
        raise UnreadableFile("The file is empty.")
    if _is_too_long(text):
        raise UnreadableFile(TOO_LONG)
    declared = _DECLARED.match(text)
    delimiters = (
        [declared[1]] if declared else [candidate for candidate in DELIMITERS if candidate in text[:100_000]] or [","]
    )
    if delimiters == [" "] and PADDED_SYMBOL.search(text[:100_000]):
        delimiters = [",", " "]  # a single column, whose spaces are inside its cells
    name = _ENCODING_NAMES.get(encoding, encoding.upper())
    utf8 = text.encode()
    if utf8 == content:  # the caller holds that already
        utf8 = content
    return [
        Sheet(
            f"Text in {name}, separated by {DELIMITERS.get(candidate, repr(candidate))}",
            partial(_rows, utf8, candidate),
            delimiter=candidate,
        )
        for candidate in delimiters
    ]


def _is_too_long(text: str) -> bool:
    lines = max(text.count("\n"), text.count("\r") // (1 + ("\r\r\n" in text)))
    if lines > MAX_LINES:
        return True
    return lines > MAX_FILLED_LINES and sum(1 for _ in re.finditer(r"\w[^\r\n]*", text)) > MAX_FILLED_LINES


def _decoded(content: bytes, chosen: str | None) -> tuple[str, str]:
    marked = next((name for mark, name in _BYTE_ORDER_MARKS.items() if content.startswith(mark)), None)
    encoding = marked or chosen or _unmarked_encoding(content)
    try:
        text = content.decode(encoding)
    except LookupError:
        raise UnreadableFile(f"There is no text encoding called {encoding}.") from None
    except UnicodeError:
        raise UnreadableFile(
            f"This is not text in {_ENCODING_NAMES.get(encoding, encoding.upper())}. If it is text, choose its "
            "encoding, such as cp850 for DOS (--encoding). If not, save the table as CSV or as an Excel workbook."
        ) from None
    text = text.rstrip("\x1a\x00")  # the end-of-file marks of older systems
    if re.search(r"[\x00-\x08\x0e-\x1a\ud800-\udfff]", text):
        raise UnreadableFile(f"This is not a text file or a workbook. {SAVE_AS}")
    return text, encoding


def _unmarked_encoding(content: bytes) -> str:
    start = content[:2000]
    for encoding, zeros in (("utf-16-le", start[1::2]), ("utf-16-be", start[::2])):
        if zeros.count(0) > len(zeros) / 2:
            return encoding
    try:
        content.decode()
    except UnicodeDecodeError:
        return "cp1252"
    return "utf-8"


def _lines(utf8: bytes) -> Iterator[str]:
    """A line that is too long comes in pieces, of which the first is still too long."""
    stream = io.TextIOWrapper(io.BytesIO(utf8), encoding="utf-8", newline="")
    return iter(partial(stream.readline, MAX_ROW_LENGTH + 1), "")


def _rows(utf8: bytes, delimiter: str) -> Iterator[tuple[int, Row]]:
    """The text's rows. Parsing is strict, or a quote that is never closed would silently swallow the rest."""
    last = length = 0

    def measured() -> Iterator[str]:
        nonlocal length
        for line in _lines(utf8):
            length += len(line)  # of the row, which quotes can spread over many lines
            if length > MAX_ROW_LENGTH:
                raise Oversized(f"Row {last + 1} has more than {MAX_ROW_LENGTH:,} characters. {_LINE_ENDS}")
            yield line

    # Files that are padded for the eye have spaces between a closing quote and the delimiter.
    padding = re.compile(rf'" ++(?={re.escape(delimiter)}|\r|\n|$)')
    is_padded = delimiter != " " and b'" ' in utf8
    source = map(partial(padding.sub, '"'), measured()) if is_padded else measured()
    reader = csv.reader(source, delimiter=delimiter, skipinitialspace=True, strict=True)
    try:
        for row in reader:
            if length > MAX_ROW_CELLS and len(row) > MAX_ROW_CELLS:
                raise Oversized(
                    f"Row {last + 1} has {len(row):,} cells, and a table may have {MAX_COLUMNS} columns. {_LINE_ENDS}"
                )
            yield last + 1, row
            last, length = reader.line_num, 0
    except csv.Error:
        if length > MAX_CELL_LENGTH and _closes_its_quotes(islice(_lines(utf8), last, None), delimiter):
            raise Oversized(f"Row {last + 1} has {TOO_MUCH_IN_A_CELL}") from None
        raise UnreadableFile(f"Row {last + 1} has a quotation mark that is not closed where its cell ends.") from None


def _closes_its_quotes(lines: Iterator[str], delimiter: str) -> bool:
    """Whether the next row closes its quotes. `csv` gives one error for a long cell and for an unclosed quote."""
    text = io.StringIO()
    while text.tell() <= 4 * MAX_ROW_LENGTH and (line := next(lines, "")):
        text.write(line)
    between, space = re.escape(delimiter), "" if delimiter == " " else " *+"
    cell = rf'{space}(?:"(?:[^"]++|"")*+"{space}|(?!")[^{between}\r\n]*+)'
    return bool(re.match(rf"{cell}(?:{between}{cell})*+(?:[\r\n]|\Z)", text.getvalue()))
