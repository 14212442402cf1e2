"""The PDF renderer is offered files and a loopback server of the test's own, by every way that HTML has to ask."""

import io
import threading
from datetime import UTC, datetime
from functools import partial
from http.server import HTTPServer, SimpleHTTPRequestHandler

import pytest
from PIL import Image
from pypdf import PdfReader
from weasyprint import HTML

from notices.rendering.pdf import BASE_URL, html_to_pdf
from notices.rendering.typeface import ASSETS

NOW = datetime(2026, 1, 5, tzinfo=UTC)
FILES = {
    "linked.css": b"#linked::after { content: 'LINKED' }",
    "imported.css": b"#imported::after { content: 'IMPORTED' }",
    "attached.txt": b"private",
    "font.woff": (ASSETS / "fonts/IBMPlexSans-SemiBold.woff").read_bytes(),
}
PICTURES = ("img.png", "background.png", "object.png", "embed.png", "svg.png")


def page(place):
    return f"""
    <link rel="stylesheet" href="{place}/linked.css"><link rel="attachment" href="{place}/attached.txt">
    <style>@import url({place}/imported.css); @font-face {{ font-family: Outside; src: url({place}/font.woff) }}</style>
    <p id="linked">a</p><p id="imported">b</p><p style="background: url({place}/background.png)">c</p>
    <img src="{place}/img.png"><object data="{place}/object.png"></object><embed src="{place}/embed.png">
    <svg width="9" height="9"><image href="{place}/svg.png" width="9" height="9"/></svg>
    """


def taken_in(content):
    pdf = PdfReader(io.BytesIO(content))
    words = {word for word in ("LINKED", "IMPORTED") if word in pdf.pages[0].extract_text()}
    return words, list(pdf.attachments), content.count(b"/Subtype /Image")


@pytest.fixture
def folder(tmp_path):
    for name, content in FILES.items():
        (tmp_path / name).write_bytes(content)
    for width, name in enumerate(PICTURES, 10):
        Image.new("RGB", (width, 10), "navy").save(tmp_path / name)
    return tmp_path


@pytest.fixture
def server(folder, monkeypatch):
    monkeypatch.setenv("no_proxy", "*")

    class Handler(SimpleHTTPRequestHandler):
        def log_message(self, *message):
            self.server.asked.add(self.path.lstrip("/"))

    with HTTPServer(("127.0.0.1", 0), partial(Handler, directory=folder)) as running:
        running.asked = set()
        threading.Thread(target=running.serve_forever, args=[0.02], daemon=True).start()
        yield running
        running.shutdown()


def test_it_asks_no_server_for_what_an_unguarded_renderer_fetches(server):
    html = page(f"http://127.0.0.1:{server.server_port}")
    assert taken_in(html_to_pdf(html, now=NOW)) == (set(), [], 0)
    assert server.asked == set()

    HTML(string=html).write_pdf()
    assert server.asked == {*FILES, *PICTURES}


def test_it_reads_no_file_that_an_unguarded_renderer_takes_in(folder):
    html = page(folder.as_uri())
    assert taken_in(html_to_pdf(html, now=NOW)) == (set(), [], 0)
    assert taken_in(HTML(string=html).write_pdf()) == ({"LINKED", "IMPORTED"}, ["attached.txt"], len(PICTURES))


@pytest.mark.parametrize("start", ["", "../" * 20, BASE_URL + "../" * 20])
def test_no_path_leads_out_of_its_own_assets(folder, start):
    assert taken_in(html_to_pdf(page(f"{start}{folder}"), now=NOW)) == (set(), [], 0)
