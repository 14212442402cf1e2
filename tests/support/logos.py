"""Logos as operators have them: a navy bar on the left, and nothing on the right."""

import io

from PIL import Image, ImageCms

from contracts.models import Operator

NAVY = (0, 0, 128)


def saved(image, kind, **options):
    content = io.BytesIO()
    image.save(content, kind, **options)
    return content.getvalue()


def drawn(ground="white"):
    image = Image.new("RGBA", (300, 100), ground)
    image.paste((*NAVY, 255), (0, 0, 150, 100))
    return image


def _turned():
    exif = Image.Exif()
    exif[0x0112] = 6  # to be turned clockwise
    return saved(drawn().convert("RGB").rotate(90, expand=True), "JPEG", exif=exif)


def _profile(space):
    return ImageCms.ImageCmsProfile(ImageCms.createProfile(space)).tobytes()


LOGOS = {
    "alpha.png": saved(drawn((0, 0, 0, 0)), "PNG"),
    "palette.png": saved(drawn((0, 0, 0, 0)).quantize(), "PNG"),
    "profile.png": saved(drawn((0, 0, 0, 0)), "PNG", icc_profile=_profile("sRGB")),
    "plain.jpg": saved(drawn().convert("RGB"), "JPEG"),
    "cmyk.jpg": saved(drawn().convert("CMYK"), "JPEG"),
    "wrong-profile.jpg": saved(drawn().convert("CMYK"), "JPEG", icc_profile=_profile("LAB")),
    "turned.jpg": _turned(),
}


def as_the_first_release_stored(content):
    """It kept the colour profile of the upload, even one that no longer fitted."""
    image = Image.open(io.BytesIO(content))
    image.thumbnail((1200, 400))
    return saved(image.convert("RGBA"), "PNG")


def upload(desk, name, content):
    file = io.BytesIO(content)
    file.name = name
    page = "1/change" if Operator.objects.exists() else "add"
    browser = desk.browser(desk.administrator)
    form = browser.get(f"/admin/contracts/operator/{page}/").context["adminform"].form
    hidden = {field.name: field.value() or "" for field in form.hidden_fields()}
    return browser.post(f"/admin/contracts/operator/{page}/", {**hidden, "name": "Operator", "new_logo": file})
