"""A revision's content, made ready for the page and PDF templates."""

from collections.abc import Callable
from typing import TypedDict

from django.utils import translation

from ..document.payment_rows import Source, with_rows
from ..models.content import Block, TableBlock
from .strips import StripsBlock, can_be_set, ladder_in_strips, table_in_strips

# WeasyPrint takes milliseconds for each row of cells, so longer tables are set in strips.
LONGEST_TABLE = 40


class LaidOutSection(TypedDict):
    title: str
    blocks: list[Block | StripsBlock]


def for_page(source: Source, limit: int = 60) -> list[LaidOutSection]:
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


def for_pdf(source: Source) -> list[LaidOutSection]:
    def lay_out(block: Block) -> Block | StripsBlock:
        if block["type"] == "ladder":
            return ladder_in_strips(block)
        block = with_rows(block, source, None)
        return table_for_pdf(block) if block["type"] == "table" else block

    return _laid_out(source, lay_out)


def table_for_pdf(block: TableBlock) -> TableBlock | StripsBlock:
    return table_in_strips(block) if len(block["rows"]) > LONGEST_TABLE and can_be_set(block) else with_cells(block)


def _laid_out(source: Source, lay_out: Callable[[Block], Block | StripsBlock]) -> list[LaidOutSection]:
    with translation.override(source.content["language"]):
        return [
            {"title": section["title"], "blocks": [lay_out(block) for block in section["blocks"]]}
            for section in source.content["sections"]
        ]


def with_cells(block: TableBlock) -> TableBlock:
    numeric = [column["numeric"] for column in block["columns"]]
    return {**block, "cells": [list(zip(row, numeric, strict=True)) for row in block["rows"]]}
