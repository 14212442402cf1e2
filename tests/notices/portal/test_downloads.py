import hashlib
import io

import openpyxl
import pytest
from django.core.management import CommandError, call_command

from tests.support.reading import csv_rows, page_text


def test_a_member_finds_reads_and_downloads_a_notice(desk, published):
    member = desk.browser(desk.member_user("A"))
    for query in ("natixis", "FR0000120685", "kn8", "ca150521de1"):
        assert "CA150521DE1" in page_text(member.get("/notices/", {"q": query}))
    assert "No notice matches" in page_text(member.get("/notices/", {"q": "nokia' OR 1=1 -- \0"}))

    page, pdf = page_text(member.get(f"/notices/{published.pk}/")), member.get(f"/notices/{published.pk}/pdf/")
    assert "6.40 → 6.27" in page
    assert hashlib.sha256(pdf.content).hexdigest() in page
    assert pdf["Content-Disposition"] == 'attachment; filename="PAR-CA150521DE1.pdf"'
    assert member.get(f"/notices/{published.pk}/pdf/", headers={"If-None-Match": pdf["ETag"]}).status_code == 304
    assert len(csv_rows(member.get(f"/notices/{published.pk}/csv/").content)) == 10


def test_the_export_writes_every_file_and_overwrites_none(published, tmp_path):
    for _ in range(2):
        call_command("export_notices", tmp_path / "archive", stdout=io.StringIO())
    files = {path.name: path for path in (tmp_path / "archive").iterdir()}
    assert sorted(files) == ["PAR-CA150415DE1.csv", "PAR-CA150415DE1.pdf", "PAR-CA150521DE1.csv", "PAR-CA150521DE1.pdf"]
    assert files["PAR-CA150521DE1.pdf"].read_bytes() == bytes(published.documents.get(kind="pdf").content)

    files["PAR-CA150521DE1.pdf"].write_bytes(b"something else")
    with pytest.raises(CommandError, match="is not the published file"):
        call_command("export_notices", tmp_path / "archive")


def test_the_series_come_as_a_workbook_with_real_numbers_and_dates(desk):
    market_event = desk.enter_case("natixis-eurex")
    desk.announce(market_event)
    final = desk.publish(desk.approve(desk.run_evening(market_event)))
    content = desk.browser(desk.member_user("A")).get(f"/notices/{final.pk}/xlsx/").content
    head, *rows = openpyxl.load_workbook(io.BytesIO(content)).active.values
    row = next(row for row in (dict(zip(head, row, strict=False)) for row in rows) if row["old_strike"] == 3.38)
    names = (
        "notice",
        "old_version",
        "new_version",
        "new_strike",
        "new_lot_size",
        "whole_shares",
        "cash_shares",
        "adjusted",
    )
    assert [row[name] for name in names] == ["002/15", 1, 2, 3.31, 120.7409, 120, 0.7409, True]
    assert row["expiry"].date().isoformat() == "2015-12-18"
