"""Reading the XML parts of an xlsx workbook piece by piece, so that none can fill the memory."""

import copy
import zipfile
from collections.abc import Callable, Iterator
from typing import IO
from xml.parsers import expat

Attributes = dict[str, str]
PIECE = 256 * 1024
# All far beyond what a spreadsheet program writes.
_LONGEST_TAG = 4 * 1024 * 1024
_DEEPEST = 100_000
_MOST_NAMES = 10_000
_MOST_SETTINGS = 2_000_000


def local(name: str) -> str:
    return name.rpartition(":")[2]


def open_part(package: zipfile.ZipFile, name: str) -> IO[bytes]:
    """One byte more than the package declares, so that a part which understates its size fails its checksum."""
    part = copy.copy(package.getinfo(name))
    part.file_size += 1
    return package.open(part)


def parser_for(start: Callable[[str, Attributes], None]) -> expat.XMLParserType:
    parser = expat.ParserCreate()
    parser.buffer_text = True
    parser.StartElementHandler = start
    parser.StartDoctypeDeclHandler = _refuse_a_doctype
    return parser


def _refuse_a_doctype(*_: object) -> None:
    raise ValueError("No workbook declares a document type, whose entities could fill the memory.")


def pieces(parser: expat.XMLParserType, stream: IO[bytes]) -> Iterator[None]:
    """Parses the stream, and stops after each piece so that the caller can check its limits."""
    ends: list[str] = []
    parser.EndElementHandler = ends.append
    fed = depth = 0
    while piece := stream.read(PIECE):
        parser.Parse(piece, False)
        fed += len(piece)
        # The bytes are counted because that is quick. It can only overstate the depth.
        depth += piece.count(b"<") - piece.count(b"</") - piece.count(b"<!") - len(ends)
        ends.clear()
        if fed - parser.CurrentByteIndex > _LONGEST_TAG or depth > _DEEPEST or len(parser.intern) > _MOST_NAMES:
            raise ValueError("No spreadsheet program writes such XML.")
        yield
    parser.Parse(b"", True)
    yield


def elements(package: zipfile.ZipFile, part: str) -> Iterator[tuple[str, Attributes]]:
    """For the parts that hold a workbook's settings, rather than its cells."""
    found: list[tuple[str, Attributes]] = []
    count = 0

    def start(name: str, attributes: Attributes) -> None:
        found.append((local(name), {local(key): value for key, value in attributes.items()}))

    with open_part(package, part) as stream:
        for _ in pieces(parser_for(start), stream):
            count += len(found)
            if count > _MOST_SETTINGS:
                raise ValueError("No spreadsheet program writes so many settings.")
            yield from found
            found.clear()
