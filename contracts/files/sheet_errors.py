"""An xlsx workbook's cells with errors such as #REF!, which its reader gives as empty."""

import re
import zipfile
from collections import defaultdict
from html import unescape

Errors = dict[int, dict[int, str]]  # by row number and column place

_ERROR = re.compile(
    rb"""<(?:\w+:)?c\s(?=[^<>]{0,200}?\bt=["']e["'])[^<>]{0,200}?\br=["']([A-Z]{1,3})([0-9]{1,7})["'][^<>/]{0,200}>"""
    rb"(?:<(?:\w+:)?f\b[^<>]*>(?:[^<]*</(?:\w+:)?f>)?)?<(?:\w+:)?v>(#[A-Z/0_]{1,20}[!?]?)<"
)


def column_number(letters: bytes) -> int:
    number = 0
    for letter in letters:
        number = number * 26 + letter - ord("A") + 1
    return number


def note_errors(xml: bytes, errors: Errors) -> None:
    if b't="e"' in xml or b"t='e'" in xml:
        for letters, row, text in _ERROR.findall(xml):
            errors.setdefault(int(row), {})[column_number(letters) - 1] = text.decode()


def by_sheet(package: zipfile.ZipFile, by_part: dict[str, Errors]) -> dict[str, Errors]:
    if not any(by_part.values()):
        return {}
    targets = {
        relation["Id"]: relation["Target"] for relation in _tags(package, "xl/_rels/workbook.xml.rels", "Relationship")
    }
    parts = {
        sheet_tag["name"]: targets.get(sheet_tag["id"], "") for sheet_tag in _tags(package, "xl/workbook.xml", "sheet")
    }
    return {name: by_part.get(part[1:] if part.startswith("/") else f"xl/{part}", {}) for name, part in parts.items()}


def _tags(package: zipfile.ZipFile, part: str, name: str) -> list[dict[str, str]]:
    tags = re.findall(rf"<(?:\w+:)?{name}\s[^<]*", package.read(part).decode(errors="replace"))
    return [
        defaultdict(str, {key: unescape(value) for key, _, value in re.findall(r"""\b(\w+)=(["'])(.*?)\2""", tag)})
        for tag in tags
    ]
