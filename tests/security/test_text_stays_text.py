"""One event, whose names and wording try to be markup, templates, styles, headers and formulas."""

import csv
import email
import email.policy
import io
import re
from html.parser import HTMLParser
from xml.etree import ElementTree

import icalendar
import pytest
import time_machine
from django.utils.html import escape
from openpyxl import load_workbook
from pypdf import PdfReader

from contracts.errors import InvalidRecord
from contracts.files.writing import write_csv, write_xlsx
from contracts.models import Operator
from notices.delivery import outbox
from notices.models import Mail
from notices.services.subscriptions import reset_feeds, subscribe
from tests.notices.portal.conftest import firms, hold, visit  # noqa: F401
from tests.support.reading import page_text, pdf_pages, pdf_text

NAME = '=1+1 "><x-y z=\'a\'></title>{{ 7|add:1 }}{% now "Y" %}{0}%(a)s url(logo);,\\ ../&amp;]]>'
LINES = ["</p><x-y>one</x-y><img src=logo>", "Bcc: other@firm.example", "END:VEVENT", "@SUM(1) {{ 7|add:1 }} url(logo)"]
ENCODED = "=?utf-8?q?Natixis=0D=0ABcc:_other@firm.example?="
FORMULAS = ["=1+1", "+1+1", "-1+1", "@SUM(1)", ' =HYPERLINK("a","b")']


class Tags(HTMLParser):
    def __init__(self, markup):
        super().__init__()
        self.names = set()
        self.feed(markup)

    def handle_starttag(self, tag, attributes):
        self.names |= {tag, *dict(attributes)}


def squeezed(text):
    """A PDF breaks lines where it likes."""
    return "".join(text.split())


@pytest.fixture
def notice(desk, entered, firms, hold):  # noqa: F811
    """The final notice. The company, the market, the operator and the member firm all have the name."""
    desk.save(entered.event.company, name=NAME)
    for record in (entered.market, firms[0].member):
        desk.save(record, by=desk.administrator, name=NAME)
    desk.save(Operator(id=1, name=NAME, contact=NAME, disclaimer="\n".join(LINES)), by=desk.administrator)
    desk.save(entered.market, by=desk.administrator, number_pattern="A/../{nnn}")
    desk.change(entered, reason=NAME)
    desk.change_for_market(entered, remarks="\r\n".join(LINES))
    subscribe(company=entered.event.company, language="en", **desk.acting(firms[0]))
    desk.publish(desk.announce(entered))
    hold("2015-05-21", KN1_1=5)
    return desk.issue(desk.run_evening(entered))


@pytest.mark.parametrize("line_break", ["\n", "\r", "\x0b", "\x85", "\u2028"])
def test_a_name_with_a_line_break_is_refused(desk, line_break):
    with pytest.raises(InvalidRecord, match="Keep this to one line"):
        desk.listing(name=f"Natixis{line_break}Bcc: other@firm.example")


def test_in_pages(desk, notice, firms, visit):  # noqa: F811
    event, series = notice.market_event.event, desk.series["KN1-1"]
    own = f"/notices/{notice.pk}/"
    portal = ["/", "/notices/", own, f"{own}statement/", f"/events/{event.pk}/", f"/series/{series.pk}/"]
    portal += [f"/contracts/{series.contract_id}/", "/lots/", "/positions/", "/statements/", "/subscriptions/"]
    admin = ["", "events/event/", f"events/event/{event.pk}/change/", f"events/event/{event.pk}/edit/"]
    admin += ["notices/notice/", f"notices/notice/{notice.pk}/change/", "notices/mail/", "events/instruction/"]
    admin += [f"contracts/{model}/" for model in ("company", "contract", "series", "member", "market", "auditentry")]
    admin += [f"contracts/company/{event.company_id}/change/", f"notices/mail/{Mail.objects.last().pk}/change/"]
    pages = {(path, language): visit(path, language=language) for path in portal for language in ("en", "de")}
    pages |= {path: visit(f"/admin/{path}", desk.analyst) for path in admin}
    pages["search"] = visit("/notices/", q=NAME)

    for where, page in pages.items():
        assert page.status_code == 200, where
        assert NAME in page_text(page), where
        assert not Tags(page.content.decode()).names & {"x-y", "z"}, where
    for page in (pages[own, "en"], pages[f"notices/notice/{notice.pk}/change/"]):
        assert f"Remarks {' '.join(LINES)}" in page_text(page)


def test_in_pdfs_and_file_names(notice, visit):  # noqa: F811
    files = {
        path: visit(f"/notices/{notice.pk}/{path}/")
        for path in ("pdf", "csv", "xlsx", "statement/pdf", "statement/csv")
    }
    names = ["PAR-A-..-002.pdf", "PAR-A-..-002.csv", "PAR-A-..-002.xlsx", "PAR-A-..-002-A.pdf", "PAR-A-..-002-A.csv"]
    assert [file["Content-Disposition"] for file in files.values()] == [
        f'attachment; filename="{name}"' for name in names
    ]

    for path, attached in (("pdf", names[1]), ("statement/pdf", names[4])):
        pdf = PdfReader(io.BytesIO(files[path].content))
        assert squeezed(NAME) in squeezed(pdf_text(files[path].content))
        assert pdf.metadata.title.endswith(f"A/../002: {NAME}")
        assert pdf.xmp_metadata.dc_creator == [NAME]
        assert list(pdf.attachments) == [attached]
    without_feet = [squeezed(page).rpartition(squeezed(f"{NAME} · "))[0] for page in pdf_pages(files["pdf"].content)]
    assert squeezed("".join(["Remarks", *LINES])) in "".join(without_feet)


def test_in_mail(desk, notice, firms, mailoutbox):  # noqa: F811
    outbox.send(mail_id=Mail.objects.get(notice=notice, user=firms[0]).pk, now=desk.now)
    (sent,) = mailoutbox
    received = email.message_from_bytes(sent.message().as_bytes(), policy=email.policy.default)

    assert received["Subject"].strip() == f"Final notice A/../002: {NAME}"
    assert (sent.recipients(), received["Bcc"]) == ([firms[0].email], None)
    assert [part.get_content_type() for part in received.iter_parts()] == ["multipart/alternative", "application/pdf"]
    assert escape(NAME) in received.get_body(["html"]).get_content()
    assert received.get_body(["plain"]).get_content().startswith(NAME)
    assert [part.get_filename() for part in received.iter_attachments()] == ["PAR-A-..-002.pdf"]


def test_a_name_that_looks_like_an_encoded_header_is_not_decoded_in_a_password_reset(desk, client, mailoutbox):
    desk.save(Operator(id=1, name=ENCODED), by=desk.administrator)
    client.post("/accounts/password/reset/", {"email": desk.analyst.email})
    received = email.message_from_bytes(mailoutbox[0].message().as_bytes(), policy=email.policy.default)
    assert received["Subject"].strip().startswith(f"{ENCODED}: ")


def test_a_name_that_looks_like_an_encoded_header_is_not_decoded(desk, entered, firms, mailoutbox):  # noqa: F811
    desk.save(entered.event.company, name=ENCODED)
    subscribe(company=entered.event.company, language="en", **desk.acting(firms[0]))
    first = desk.publish(desk.announce(entered))
    outbox.send(mail_id=Mail.objects.get(notice=first).pk, now=desk.now)
    received = email.message_from_bytes(mailoutbox[0].message().as_bytes(), policy=email.policy.default)
    assert received["Subject"].strip() == f"First notice CA150415DE1: {ENCODED}"


def test_in_feeds(desk, notice, firms, visit):  # noqa: F811
    reset_feeds(issue_new=True, **desk.acting(firms[0]))
    feeds = f"/feeds/{firms[0].feed_key.key}"

    atom = ElementTree.fromstring(visit(f"{feeds}/notices.atom").content)
    assert atom.findtext("{*}title") == f"{NAME}: Notices"
    assert atom.findtext("{*}entry/{*}title") == f"Final notice A/../002: {NAME}"
    summaries = [summary.text for summary in atom.findall("{*}entry/{*}summary")]
    assert any("&lt;x-y" in summary for summary in summaries)  # a reader shows a summary as HTML
    assert Tags("".join(summaries)).names == set()

    content = visit(f"{feeds}/ex-dates.ics").content
    (entry,) = icalendar.Calendar.from_ical(content).events
    assert entry["summary"].startswith(f"{NAME}: ")
    lines = content.decode().replace("\r\n ", "").splitlines()
    assert sum(r"url(logo)\;\,\\ " in line for line in lines) == 2  # the calendar's name, and the entry


def test_in_spreadsheets(desk, notice, visit):  # noqa: F811
    with time_machine.travel(desk.now, tick=False):
        trail = b"".join(desk.browser(desk.analyst).get("/admin/contracts/auditentry/export/").streaming_content)
    tables = [trail, *(visit(f"/notices/{notice.pk}/{path}/").content for path in ("csv", "statement/csv"))]
    cells = [cell for table in tables for row in csv.reader(io.StringIO(table.decode())) for cell in row]
    assert f"'{NAME}" in cells
    assert [cell for cell in cells if re.match(r"\s*[-=+@]", cell) and not re.fullmatch(r"-[\d.]+", cell)] == []

    sheet = load_workbook(io.BytesIO(visit(f"/notices/{notice.pk}/xlsx/").content)).active
    assert sheet["A2"].value == "A/../002"
    assert "f" not in {cell.data_type for row in sheet for cell in row}


@pytest.mark.parametrize("text", [NAME, *FORMULAS])
def test_no_text_is_written_as_a_formula(text):
    assert list(csv.reader(io.StringIO(write_csv(["name"], [[text]]), newline=""))) == [["name"], [f"'{text}"]]
    cell = load_workbook(io.BytesIO(write_xlsx(["name"], [[text]], "Sheet"))).active["A2"]
    assert (cell.data_type, cell.quotePrefix, cell.value.strip()) == ("s", True, text.strip())


@pytest.mark.parametrize("text", ["A;=1+1;", 'A;"=1+1";', "A\n=1+1", "\r=1+1", "A\t@SUM(1)"])
@pytest.mark.parametrize("separator", ",;\t")
def test_no_formula_appears_where_a_spreadsheet_splits_at_another_separator(text, separator):
    rows = csv.reader(io.StringIO(write_csv(["id", "name"], [[1, text]]), newline=""), delimiter=separator)
    assert [cell for row in rows for cell in row if cell.lstrip('"').startswith(("=", "@"))] == []
