"""Quick checks of what verapdf.py validates in full."""

import io

import pytest
from PIL import Image, ImageFile
from pypdf import PdfReader

from contracts.files.logo import logo_png
from contracts.models import Operator
from notices.rendering.pdf import html_to_pdf
from tests.notices.rendering.test_pdf_tables import NOW
from tests.support.logos import LOGOS, NAVY, as_the_first_release_stored, saved, upload
from tests.support.reading import page_text, pdf_text

PAGE = '<img class="logo" src="logo" alt=""><p>Operator</p>'


@pytest.mark.parametrize("name", LOGOS)
def test_an_uploaded_logo_keeps_its_look(desk, name):
    assert upload(desk, name, LOGOS[name]).status_code == 302
    kept = Image.open(io.BytesIO(Operator.objects.get().logo))
    on_paper = Image.alpha_composite(Image.new("RGBA", kept.size, "white"), kept)
    assert on_paper.size == (300, 100)
    assert on_paper.getpixel((20, 50))[:3] == pytest.approx(NAVY, abs=4)
    assert on_paper.getpixel((280, 50))[:3] == pytest.approx((255, 255, 255), abs=4)


def test_sixteen_bits_of_grey_do_not_turn_white():
    kept = logo_png(saved(Image.new("I;16", (9, 9), 100 * 257), "PNG"))
    assert Image.open(io.BytesIO(kept)).getpixel((4, 4)) == (100, 100, 100, 255)


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (LOGOS["plain.jpg"][:-200], "damaged or cut short"),
        (LOGOS["alpha.png"][:-60], "damaged or cut short"),
        (LOGOS["alpha.png"][:99] + b"damage" + LOGOS["alpha.png"][105:], "damaged or cut short"),
        (LOGOS["plain.jpg"][:30], "damaged"),
        (b"<svg/>", "no PNG or JPEG"),
        (saved(Image.new("P", (9, 9)), "GIF"), "no PNG or JPEG"),
        (saved(Image.new("1", (6000, 6000)), "PNG"), "more than 25 million pixels"),
        (LOGOS["plain.jpg"] + bytes(300_000), "up to 300 kB"),
    ],
    ids=["cut JPEG", "cut PNG", "damaged PNG", "stub", "SVG", "GIF", "huge", "heavy"],
)
def test_a_bad_logo_is_refused_with_its_cause_and_the_old_one_stays(desk, monkeypatch, content, cause):
    monkeypatch.setattr(ImageFile, "LOAD_TRUNCATED_IMAGES", True)
    desk.save(Operator(id=1, name="Operator", logo=LOGOS["alpha.png"]), by=desk.administrator)
    assert cause in page_text(upload(desk, "logo.png", content))
    assert bytes(Operator.objects.get().logo) == LOGOS["alpha.png"]


@pytest.mark.parametrize(
    "logo", [LOGOS["cmyk.jpg"], as_the_first_release_stored(LOGOS["wrong-profile.jpg"])], ids=["raw", "earlier"]
)
def test_a_stored_logo_is_in_rgb_and_not_interpolated(logo):
    (image,) = PdfReader(io.BytesIO(html_to_pdf(PAGE, now=NOW, logo=logo))).pages[0].images
    entry = image.indirect_reference.get_object()
    assert entry["/ColorSpace"] == "/DeviceRGB"
    assert (entry["/Interpolate"].value, entry["/SMask"]["/Interpolate"].value) == (False, False)


def test_a_stored_logo_that_is_broken_holds_up_no_notice(caplog):
    assert "Operator" in pdf_text(html_to_pdf(PAGE, now=NOW, logo=LOGOS["alpha.png"][:-60]))
    assert "goes without its logo" in caplog.text
