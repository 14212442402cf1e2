"""Tables written for spreadsheets and other systems to load."""

import csv
import io
from collections.abc import Iterable, Sequence
from datetime import date
from decimal import Decimal

Cell = str | int | bool | Decimal | date | None

_STARTS_A_FORMULA = ("=", "+", "-", "@")


def write_csv(header: Sequence[str], rows: Iterable[Sequence[Cell]]) -> str:
    """Commas, decimal points, ISO dates and CRLF. An empty cell is unknown or does not apply."""
    output = io.StringIO()
    writer = csv.writer(output)
    writer.writerow(header)
    writer.writerows([_csv_cell(cell) for cell in row] for row in rows)
    return output.getvalue()


def _csv_cell(cell: Cell) -> Cell:
    if isinstance(cell, Decimal):
        return f"{cell:f}"
    if isinstance(cell, bool):
        return "true" if cell else "false"
    # A spreadsheet would run such text. The apostrophe is its own mark for "this is text".
    if isinstance(cell, str) and cell.lstrip().startswith(_STARTS_A_FORMULA):
        return "'" + cell
    return cell
