"""An operator's picture, as the one kind that every PDF can hold: a small PNG in sRGB with an alpha channel."""

import io
from contextlib import suppress

from PIL import Image, ImageCms, ImageFile, ImageOps, UnidentifiedImageError

from ..errors import Refusal

MOST_PIXELS = 25_000_000
KEPT_SIZE = (1200, 400)


class BadLogo(Refusal):
    """The file cannot head a PDF."""


def logo_png(content: bytes) -> bytes:
    # Importing WeasyPrint turns this on for the whole process, and half a picture would then pass for a whole one.
    ImageFile.LOAD_TRUNCATED_IMAGES = False
    too_large = f"The logo has more than {MOST_PIXELS // 1_000_000} million pixels. Save it at a smaller size."
    try:
        with Image.open(io.BytesIO(content), formats=("PNG", "JPEG")) as image:
            if image.width * image.height > MOST_PIXELS:
                raise BadLogo(too_large)
            image.verify()  # only this reads a PNG's checksums, and it uses the picture up
        with Image.open(io.BytesIO(content), formats=("PNG", "JPEG")) as image:
            picture = _in_srgb(ImageOps.exif_transpose(image))
    except Image.DecompressionBombError:
        raise BadLogo(too_large) from None
    except UnidentifiedImageError:
        raise BadLogo("The logo is no PNG or JPEG, or it is damaged. Save it again as one of these.") from None
    except (OSError, SyntaxError, ValueError, IndexError):  # Pillow reports a broken file by any of these
        raise BadLogo("The logo is damaged or cut short. Save it again, and upload the whole file.") from None
    picture.thumbnail(KEPT_SIZE)
    picture.info.clear()
    kept = io.BytesIO()
    picture.save(kept, "PNG")
    return kept.getvalue()


def _in_srgb(image: Image.Image) -> Image.Image:
    if image.mode.startswith("I"):  # 16 bits of grey, which a plain conversion would clip to white
        image = image.point(lambda grey: grey / 257).convert("L")
    if image.mode in ("CMYK", "RGB", "RGBA") and (profile := image.info.get("icc_profile")):
        with suppress(ImageCms.PyCMSError):  # with a broken profile, the colours are taken as they stand
            source = image.convert("RGBA") if "transparency" in image.info else image
            mode = "RGB" if source.mode == "CMYK" else source.mode
            srgb = ImageCms.createProfile("sRGB")
            image = ImageCms.profileToProfile(source, io.BytesIO(profile), srgb, outputMode=mode) or image
    return image.convert("RGBA")
