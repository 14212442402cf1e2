"""The sizes of an xlsx workbook's shared texts. Each is stored once, but is copied into every cell that shows it."""

import zipfile
from array import array
from collections.abc import Sequence

from ..errors import UnreadableFile
from ..limits import MAX_CELL_LENGTH, MAX_CELLS, TOO_MUCH_IN_A_CELL
from .xml_parts import Attributes, local, open_part, parser_for, pieces


def shared_sizes(package: zipfile.ZipFile) -> Sequence[int]:
    """In bytes, by the number by which a cell names the text."""
    parts = [name for name in package.namelist() if name.lower().endswith("sharedstrings.xml")]
    if len(parts) > 1:
        raise ValueError("A workbook has one table of shared texts.")
    return _sizes(package, parts[0]) if parts else ()


def _sizes(package: zipfile.ZipFile, part: str) -> Sequence[int]:
    sizes = array("I")  # the first is that of the space before the first text
    texts: list[str] = []

    def end_text() -> None:
        text = "".join(texts)
        _check_length(len(text))
        sizes.append(len(text.encode()))
        texts.clear()

    def start(name: str, attributes: Attributes) -> None:
        if name == "si" or (name != "t" and local(name) == "si"):
            end_text()
        elif "uniqueCount" in attributes and attributes["uniqueCount"].isdecimal():
            _check_count(int(attributes["uniqueCount"]))  # calamine reserves memory for so many

    parser = parser_for(start)
    parser.CharacterDataHandler = texts.append
    with open_part(package, part) as stream:
        for _ in pieces(parser, stream):
            _check_length(sum(map(len, texts)))
            _check_count(len(sizes))
    end_text()
    return sizes[1:]


def _check_length(length: int) -> None:
    if length > MAX_CELL_LENGTH:
        raise UnreadableFile(f"This workbook has {TOO_MUCH_IN_A_CELL}")


def _check_count(count: int) -> None:
    if count > MAX_CELLS:
        raise UnreadableFile(f"This workbook has more than {MAX_CELLS:,} texts. Save the table's sheet on its own.")
