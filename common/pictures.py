"""An uploaded picture is drawn again as a small PNG, so that nothing but its pixels is kept."""

import io
from typing import IO, Any

from django import forms
from django.utils.text import format_lazy
from django.utils.translation import gettext_lazy as _
from PIL import Image, ImageOps

from .language import show_number

MEGABYTES = 5
LONGEST_SIDE = 5000
KEPT_SIDE = 320
_FORMATS = ("PNG", "JPEG", "WEBP")


def _too_many_pixels() -> forms.ValidationError:
    message = _("The picture is more than %(limit)s pixels wide or high. Save a smaller copy.")
    return forms.ValidationError(message % {"limit": show_number(LONGEST_SIDE)})


def _pixels_of(stream: IO[bytes]) -> Image.Image:
    with Image.open(stream, formats=_FORMATS) as opened:
        if max(opened.size) > LONGEST_SIDE:
            raise _too_many_pixels()
        # WeasyPrint tells Pillow to load a picture that is cut short.
        opened.verify()
    with Image.open(stream, formats=_FORMATS) as opened:
        picture = ImageOps.exif_transpose(opened)
    if picture.mode == "I;16":
        # Converting would clip its greys to white.
        picture = picture.point(lambda grey: grey / 256)
    return picture.convert("RGBA")


def small_png(stream: IO[bytes]) -> bytes:
    try:
        picture = _pixels_of(stream)
    except Image.DecompressionBombError:
        raise _too_many_pixels() from None
    except (OSError, SyntaxError, ValueError):
        message = _("This is not a whole PNG, JPEG or WebP picture. Open it, and save it as PNG.")
        raise forms.ValidationError(message) from None
    picture.thumbnail((KEPT_SIDE, KEPT_SIDE))
    picture.info.clear()
    written = io.BytesIO()
    picture.save(written, "PNG")
    return written.getvalue()


class PictureField(forms.FileField):
    """Its value is the bytes of a PNG, or None."""

    def __init__(self, **kwargs: Any) -> None:
        help_text = format_lazy(_("A PNG, JPEG or WebP picture of up to {size} MB."), size=MEGABYTES)
        widget = forms.FileInput({"accept": "image/png,image/jpeg,image/webp"})
        super().__init__(help_text=help_text, widget=widget, **kwargs)

    def to_python(self, data: Any) -> Any:
        upload = super().to_python(data)
        if upload is None:
            return None
        if upload.size > MEGABYTES * 2**20:
            raise forms.ValidationError(_("The file is larger than %(size)s MB.") % {"size": MEGABYTES})
        return small_png(upload)
