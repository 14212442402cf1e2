"""What a workbook may take up once it is read, counted over all of its sheets before their cells are held."""

from dataclasses import dataclass

from ..errors import UnreadableFile
from ..limits import MAX_CELLS, MAX_LINES, MAX_RANGES, MAX_SHEETS, MAX_UNPACKED_BYTES

_FULL_XLS_SHEET = 65_536 * 256
_TOO_WIDE = f"This workbook spans more than {MAX_CELLS:,} cells. Clear stray cells far from the table, or use CSV."


@dataclass
class Allowance:
    """One for each kind of thing that is counted."""

    left: int
    refusal: str

    def check(self, amount: int) -> None:
        if amount > self.left:
            raise UnreadableFile(self.refusal)

    def spend(self, amount: int) -> None:
        self.check(amount)
        self.left -= amount


class Allowances:
    def __init__(self) -> None:
        self.sheets = Allowance(
            MAX_SHEETS, f"This workbook has more than {MAX_SHEETS:,} sheets. Save the table's sheet on its own."
        )
        self.cells = Allowance(MAX_CELLS, _TOO_WIDE)  # from A1 to the last filled row and column
        self.stored_cells = Allowance(_FULL_XLS_SHEET, _TOO_WIDE)  # which may be blank, or lie on top of each other
        self.rows = Allowance(
            2 * MAX_LINES,
            f"This workbook's sheets span more than {2 * MAX_LINES:,} rows. Save the table's sheet on its own.",
        )
        self.ranges = Allowance(
            MAX_RANGES,
            f"This workbook has more than {MAX_RANGES:,} merged or hidden ranges. Unmerge its cells, or use CSV.",
        )
        self.text = Allowance(
            MAX_UNPACKED_BYTES,
            f"This workbook's cells hold more than {MAX_UNPACKED_BYTES // 1024**2} MB of text. "
            "Remove columns that repeat a long text.",
        )
