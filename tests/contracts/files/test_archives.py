import gzip
import io
import struct
import tracemalloc
import zipfile

import pytest

from contracts.files.archives import files_in
from contracts.files.errors import UnreadableFile
from tests.contracts.files.test_table import column, read
from tests.support.workbooks import xlsx

TABLE = b"strike;lot\n7;100\n"
MEGABYTE = bytes(1024**2)


def zipped(files, method=zipfile.ZIP_DEFLATED):
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w", method, compresslevel=1) as archive:
        for name, text in files.items():
            archive.writestr(name, text)
    return content.getvalue()


def with_entry_field(content, offset, form, value):
    place = content.index(b"PK\x01\x02") + offset
    return content[:place] + struct.pack(form, value) + content[place + struct.calcsize(form) :]


@pytest.mark.parametrize(
    "make",
    [
        lambda: gzip.compress(TABLE),
        lambda: zipped({"out/": "", "out/list.csv": TABLE, "__MACOSX/out/._list.csv": "x"}),
        lambda: zipped({"list.xlsx": xlsx([["strike", "lot"], [7, 100]])}),
        lambda: zipped({"list.xlsx": xlsx([["strike", "lot"], [7, 100]])}, zipfile.ZIP_STORED),
    ],
)
def test_a_table_is_read_from_an_archive(make):
    assert column(read(make()), "strike") == [7]


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: gzip.compress(TABLE)[:-6], "cut short"),
        (lambda: zipped({"list.csv": TABLE})[:-30], "cut short"),
        (lambda: zipped({}), "is empty"),
        (lambda: zipped({"a.csv": TABLE, "b.csv": TABLE}), "holds 2 files"),
        (lambda: zipped({"list.csv": TABLE}, zipfile.ZIP_BZIP2), "unusual method"),
        (lambda: with_entry_field(zipped({"list.csv": TABLE}), 8, "<H", 1), "has a password"),
        (lambda: gzip.compress(gzip.compress(TABLE)), "a packed archive"),
    ],
)
def test_an_archive_that_cannot_be_used_gets_a_plain_message(make, message):
    with pytest.raises(UnreadableFile, match=message):
        read(make())


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: gzip.compress(MEGABYTE) * 1000, "unpacks to more than 50 MB"),
        (lambda: zipped({"list.csv": MEGABYTE * 51}), "unpacks to more than 50 MB"),
        (lambda: with_entry_field(zipped({"list.csv": MEGABYTE * 51}), 24, "<I", 10), "damaged"),  # a false size
    ],
)
def test_a_bomb_is_refused_before_memory_is_spent_on_it(make, message):
    bomb = make()
    tracemalloc.start()
    try:
        with pytest.raises(UnreadableFile, match=message):
            files_in(bomb)
        assert tracemalloc.get_traced_memory()[1] < 8 * 1024**2
    finally:
        tracemalloc.stop()
