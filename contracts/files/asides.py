"""Rows below the header that are not data: totals, notes, footers and further headers."""

import re
from collections.abc import Container
from functools import lru_cache

from .columns import Holds, Layout, RawCell, as_text
from .dates import days_mentioned, without_dates
from .errors import UnreadableFile
from .header import Header
from .headings import best_column
from .option_symbols import root_in
from .sheets import Row
from .words import UNKNOWN_TEXT, has_digit, unaccented

_TOTAL = re.compile(
    r"\b((sub|sous)?-?(totals?|totaux|totaal|totale)|sum|somme|(zwischen|gesamt|end)?summe|(ins)?gesamt(ergebnis)?"
    r"|ergebnis|eindtotaal)\b"
)
_TOTAL_ALONE = re.compile(rf"(\S+ )?{_TOTAL.pattern}( \S+)?:?")
_RULE = re.compile(r"[-=_+*: ]+")
_NOTE = re.compile(r"#.*|//.*|(?=[^;|\t]*+\Z).*?[^\W\d]{2}[:.,]? .*", re.DOTALL)
_END_MARK = re.compile(r"\W*(eof|end|ende|fin|einde)\W*", re.IGNORECASE)
_FOOTER = re.compile(
    r"(page|seite|pagina) \d.*|[^\d:]{3,40}:|as of|as at|stand|source|quelle|bron"
    r"|(generated|created|printed|exported|erstellt|gedruckt|genere|imprime|aangemaakt)( (on|at|am|le|op))?(:? \d.*)?"
)
# Only a row of data has one of these, whatever else it says.
_IDENTIFYING = ("strike", "old_strike", "isin")


@lru_cache(maxsize=4096)
def is_filled(cell: RawCell) -> bool:
    text = as_text(cell)
    return text.casefold() not in UNKNOWN_TEXT and not _RULE.fullmatch(text) and not _is_total(cell)


def _is_total(cell: RawCell) -> bool:
    return isinstance(cell, str) and _says_total(cell[:80])


@lru_cache(maxsize=4096)
def _says_total(text: str) -> bool:
    return bool(_TOTAL.search(unaccented(text)))


def why_skipped(
    number: int, row: Row, header: Header, layout: Layout, anchor: str, seen: Container[RawCell]
) -> str | None:
    """None for a row of data, and "" for an empty one. `seen` is what rows of data have had in the anchor column."""
    texts = [as_text(cell) for cell in row]
    filled = [text for text in texts if text and not _RULE.fullmatch(text)]
    if not filled:
        return ""
    if any(texts[: len(line)] == line for line in header.lines):
        return "the header again"
    if not any(map(has_digit, filled)) and sum(bool(best_column(text, layout)) for text in filled) > max(
        1, len(filled) / 2
    ):
        raise UnreadableFile(
            f"Row {number} is another header, unlike that in row {header.row}. Put each table in a file of its own."
        )
    cells = {key: row[places[0]] for key, places in header.places.items()}
    if header.has_symbols and root_in(cells["contract"]):
        return None
    if any(map(_is_total, row)) and _sums_up(cells, layout, anchor, seen):
        return f"a total ({filled[0][:40]})"
    is_comment = filled[0].startswith(("# ", "//")) and texts[0] == filled[0]
    is_footer = len(filled) <= 3 and _FOOTER.fullmatch(unaccented(filled[0][:200])) and _are_few_figures(filled[1:])
    is_alone = len(filled) == 1 and (_END_MARK.fullmatch(filled[0]) or _is_note(filled[0]))
    if is_comment or is_footer or is_alone or _is_a_dateline(filled, cells, layout):
        return f"a note ({filled[0][:40]})"
    return None


def _is_a_dateline(filled: list[str], cells: dict[str, RawCell], layout: Layout) -> bool:
    """A date alone in its row. In a column of dates, it is a row of data that has lost its other cells."""
    dated = (cell for key, cell in cells.items() if layout.by_key[key].holds in (Holds.DATE, Holds.EXPIRY))
    if len(filled) > 1 or any(map(is_filled, dated)):
        return False
    return bool(days_mentioned(filled[0])) and not has_digit(without_dates(filled[0]))


def _sums_up(cells: dict[str, RawCell], layout: Layout, anchor: str, seen: Container[RawCell]) -> bool:
    given = {key for key, cell in cells.items() if is_filled(cell)}
    # A total of every column adds up the strikes too, but it has neither an expiry nor a type.
    if "expiry" in given and _is_a_sum_of_months(cells["expiry"]):
        given.remove("expiry")
    naming = cells.keys() & {"expiry", "type"}
    if naming and "strike" in given and not given & {*naming, "isin"} and _TOTAL_ALONE.fullmatch(_label(cells)):
        return True
    if anchor not in given:
        return not given.intersection(_IDENTIFYING)
    # An expiry's subtotal repeats the expiry above it, and has only counts. TOTAL in capitals may be a contract.
    is_a_code = as_text(cells.get("contract", "")) == "TOTAL"
    only_counts = all(layout.by_key[key].holds is Holds.COUNT for key in given - {anchor})
    return layout.by_key[anchor].holds is Holds.EXPIRY and cells[anchor] in seen and only_counts and not is_a_code


def _is_a_sum_of_months(cell: RawCell) -> bool:
    """Expiries such as 202701 are numbers to a spreadsheet, and two of them add up to one that is in no century."""
    text = as_text(cell)
    return text.isdigit() and len(text) > 5 and not text.startswith(("19", "20"))


def _label(cells: dict[str, RawCell]) -> str:
    return next((unaccented(as_text(cell)) for cell in cells.values() if _is_total(cell)), "total")


def _are_few_figures(texts: list[str]) -> bool:
    return sum(has_digit(without_dates(text)) for text in texts) < 2


def _is_note(text: str) -> bool:
    """A row of data that has lost its delimiters is mostly figures, and must not pass for a note."""
    words = without_dates(text).split()
    figures = sum(map(has_digit, words))
    return bool(_NOTE.fullmatch(text)) and text.count(",") < 3 and not (figures > 1 and figures * 2 > len(words))
