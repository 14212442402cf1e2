"""A revision's content, made ready for the page and PDF templates."""

from collections.abc import Callable, Iterator, Sequence

from django.utils import translation

from .blocks import Block, Section
from .payment_rows import Source, with_rows

LADDER_PAIRS = 4
# WeasyPrint sets a line of text some ten times faster than a table row, so long tables are set as lines.
LONGEST_TABLE = 40
LINES_IN_A_GROUP = 5
# The PDF's style sheet sets tab stops for eight columns, and ends a figure after ten digits and a point.
DIGITS = 10
FIGURE_SPACE, POINT_SPACE = "\u2007", "\u2008"


def for_page(source: Source, limit: int = 60) -> list[Section]:
    """Long tables are cut after `limit` rows, and say how many they leave out."""

    def lay_out(block: Block) -> Block:
        if block["type"] == "ladder":
            return {**block, "pairs": block["pairs"][: limit * 8], "more": max(0, len(block["pairs"]) - limit * 8)}
        block = with_rows(block, source, limit)
        if block["type"] != "table":
            return block
        more = max(0, block.get("count", len(block["rows"])) - limit)
        return with_cells({**block, "rows": block["rows"][:limit], "more": more})

    return _laid_out(source, lay_out)


def for_pdf(source: Source) -> list[Section]:
    def lay_out(block: Block) -> Block:
        if block["type"] == "ladder":
            return _ladder_lines(block)
        block = with_rows(block, source, None)
        return table_for_pdf(block) if block["type"] == "table" else block

    return _laid_out(source, lay_out)


def table_for_pdf(block: Block) -> Block:
    return _as_lines(block) if len(block["rows"]) > LONGEST_TABLE and _fits_lines(block) else with_cells(block)


def _laid_out(source: Source, lay_out: Callable[[Block], Block]) -> list[Section]:
    with translation.override(source.content["language"]):
        return [{**one, "blocks": [lay_out(block) for block in one["blocks"]]} for one in source.content["sections"]]


def with_cells(block: Block) -> Block:
    numeric = [column["numeric"] for column in block["columns"]]
    return {**block, "cells": [list(zip(row, numeric, strict=True)) for row in block["rows"]]}


def _ladder_lines(block: Block) -> Block:
    """Old and new strikes, four pairs abreast and read downwards, as in a newspaper."""
    old_width, new_width = (max(map(len, column)) for column in zip(*block["pairs"], strict=True))
    pairs = [f"{old:{FIGURE_SPACE}>{old_width}} → {new:{FIGURE_SPACE}>{new_width}}" for old, new in block["pairs"]]
    depth = -(-len(pairs) // LADDER_PAIRS)
    lines = ["\t".join(pairs[start::depth]) for start in range(depth)]
    return {
        "type": "lines",
        "caption": block["caption"],
        "legend": " → ".join(block["labels"]),
        "groups": _grouped(lines),
    }


def _fits_lines(block: Block) -> bool:
    return all(len(cell) <= DIGITS + 1 for row in block["rows"] for cell in row)


def _as_lines(block: Block) -> Block:
    numeric = [column["numeric"] for column in block["columns"]]
    lines = ["\t".join(_aligned(row, numeric)) for row in block["rows"]]
    return {"type": "lines", "caption": block["caption"], "columns": block["columns"], "groups": _grouped(lines)}


def _grouped(lines: Sequence[str]) -> list[str]:
    return ["\n".join(lines[start : start + LINES_IN_A_GROUP]) for start in range(0, len(lines), LINES_IN_A_GROUP)]


def _aligned(row: Sequence[str], numeric: Sequence[bool]) -> Iterator[str]:
    """Figures are pushed to the right by spaces exactly as wide as a digit and a point."""
    for cell, is_figure in zip(row, numeric, strict=False):
        if not is_figure:
            yield cell
        elif "." in cell or "," in cell:
            yield cell.rjust(DIGITS + 1, FIGURE_SPACE)
        else:
            yield POINT_SPACE + cell.rjust(DIGITS, FIGURE_SPACE)
