"""Measuring a workbook of Excel's older format by its records, before any cell is held."""

import io
import struct
from collections.abc import Iterator

from xlrd.compdoc import CompDoc

from .allowance import Allowances

_STREAMS = ("Workbook", "Book")
_BEGINNINGS = (0x809, 0x409, 0x209, 0x09)
_END, _SHEET, _MERGES, _ROW, _PASSWORD = 0x0A, 0x85, 0xE5, 0x208, 0x2F
# Records that begin with a row and a column: numbers, texts, formulas, truth values and formatted blanks.
_ONE_CELL = frozenset((0x203, 0x27E, 0xFD, 0x204, 0xD6, 0x06, 0x206, 0x406, 0x205, 0x201))
_SEVERAL_CELLS = frozenset((0xBD, 0xBE))  # these end with their last column
_VISIBLE_WORKSHEET = b"\0\0"
_pair = struct.Struct("<HH").unpack_from


class HasPassword(Exception):
    pass


def measured_records(content: bytes, allowances: Allowances) -> bytes:
    """The workbook's records without their container, if its visible sheets are within the allowances."""
    records = _records_in(content)
    end = 0
    for start in sorted(_sheet_starts(records, allowances)):
        if start < end:
            raise ValueError("Two sheets share their records.")
        end = _measure_sheet(records, start, allowances)
    return records


def _records_in(content: bytes) -> bytes:
    container = CompDoc(content, logfile=io.StringIO())
    for entry in container.dirlist:
        if entry.name == "EncryptedPackage":
            raise HasPassword
        if entry.name.title() in _STREAMS and entry.tot_size < container.min_size_std_stream:
            _refuse_a_loop(container.SSAT, entry.first_SID)
    for name in _STREAMS:
        memory, start, length = container.locate_named_stream(name)
        if memory:
            return bytes(memory[start : start + length])
    raise ValueError("The container holds no workbook.")


def _refuse_a_loop(following: list[int], sector: int) -> None:
    """xlrd looks for loops only among the sectors of long streams."""
    for _ in range(len(following) + 1):
        if sector < 0:
            return
        sector = following[sector]
    raise ValueError("The sectors form a loop.")


def _sheet_starts(records: bytes, allowances: Allowances) -> Iterator[int]:
    position, kind = 0, None
    while kind != _END:
        kind, length = _pair(records, position)
        if kind == _PASSWORD:
            raise HasPassword
        if kind == _SHEET:
            allowances.sheets.spend(1)
            if records[position + 8 : position + 10] == _VISIBLE_WORKSHEET:
                yield int.from_bytes(records[position + 4 : position + 8], "little")
        position += 4 + length


def _measure_sheet(records: bytes, start: int, allowances: Allowances) -> int:
    """Gives the position at which the sheet ends."""
    widths: dict[int, int] = {}  # by row, up to its last cell, even one that is only formatted
    position, height, described_rows, is_in_a_chart = start, 0, 0, False
    while True:
        kind, length = _pair(records, position)
        body, position = position + 4, position + 4 + length
        if is_in_a_chart:
            is_in_a_chart = kind != _END
        elif kind in _ONE_CELL or kind in _SEVERAL_CELLS:
            row, place = _pair(records, body)
            if kind in _SEVERAL_CELLS:
                place = _pair(records, position - 4)[1]
            if place >= widths.get(row, 0):
                widths[row] = place + 1
        elif kind == _ROW:
            described_rows += 1
        elif kind == _MERGES:
            allowances.ranges.spend(length // 8)
            bottoms = (_pair(records, merge)[1] + 1 for merge in range(body + 2, position - 7, 8))
            height = max([height, *bottoms])
        elif kind == _END:
            break
        else:
            is_in_a_chart = kind in _BEGINNINGS and body != start + 4
    allowances.rows.spend(max(height, described_rows, max(widths, default=-1) + 1))
    allowances.stored_cells.spend(sum(widths.values()))
    return position
