"""An office's seal or logo, as papers take it."""

import io
from pathlib import Path

from PIL import Image, ImageOps

from kenshin.base.files import read_bytes
from kenshin.base.i18n import _
from kenshin.base.problems import Problem, Refused

_LIMIT_MB = 20
_MOST_PIXELS = 50_000_000
_KEPT_SIZE = (900, 360)
"""Pixels: sharp in print at the size that a paper gives it."""


def read_picture(path: Path) -> bytes:
    """A scan or a photo as a small PNG, upright and without what else its file held."""
    data = read_bytes(path, _LIMIT_MB)
    try:
        with Image.open(io.BytesIO(data), formats=("PNG", "JPEG", "GIF", "BMP")) as opened:
            if opened.width * opened.height > _MOST_PIXELS:
                raise Image.DecompressionBombError
            picture = ImageOps.exif_transpose(opened).convert("RGBA")
    except Image.DecompressionBombError as error:
        raise Refused(
            Problem(_("This picture is too large. Crop it to the mark."), place=path.name)
        ) from error
    except (OSError, ValueError, SyntaxError) as error:
        message = _("This file cannot be read as a picture. Choose a PNG or JPEG file.")
        raise Refused(Problem(message, place=path.name)) from error
    picture.thumbnail(_KEPT_SIZE)
    picture.info.clear()
    kept = io.BytesIO()
    picture.save(kept, "PNG")
    return kept.getvalue()
