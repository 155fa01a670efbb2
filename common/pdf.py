"""Renders a template to PDF. A page can fetch nothing but the bundled fonts."""

import atexit
import threading
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any

from django.contrib.staticfiles import finders
from django.http import HttpResponse
from django.template.loader import render_to_string
from django.utils import translation
from django.utils.http import content_disposition_header

_FONTS = (
    ("Tarifario Sans", 400, "source-sans-3-400.ttf"),
    ("Tarifario Sans", 600, "source-sans-3-600.ttf"),
    ("Tarifario Serif", 600, "source-serif-4-600.ttf"),
)
_DENSITIES = ("", "tight", "tighter", "tightest")
# Pango's font map is shared, and is not safe across threads.
_rendering = threading.Lock()


@dataclass(frozen=True)
class _Press:
    fonts: Any
    stylesheet: Any
    letters: frozenset[str]


def _static(path: str) -> Path:
    return Path(str(finders.find(path)))


@cache
def _press() -> _Press:
    # Imported late: WeasyPrint takes a second to load.
    from fontTools.ttLib import TTFont
    from weasyprint import CSS
    from weasyprint.text.fonts import FontConfiguration

    faces = "".join(
        f"@font-face {{ font-family: '{family}'; font-weight: {weight}; "
        f"src: url('{_static('fonts/' + file).as_uri()}') }}"
        for family, weight, file in _FONTS
    )
    fonts = FontConfiguration()
    # Its temporary fonts can only be removed while the interpreter is still whole.
    atexit.register(_press.cache_clear)
    stylesheet = CSS(string=faces + _static("css/pdf.css").read_text("utf-8"), font_config=fonts)
    covered = [set(map(chr, TTFont(_static("fonts/" + file)).getBestCmap())) for _, _, file in _FONTS]
    return _Press(fonts, stylesheet, frozenset(set.intersection(*covered) | set("\r\n\t")))


def render_pdf(template: str, context: dict[str, Any], language: str, one_page: bool = False) -> bytes:
    """With `one_page`, the template is given a smaller `density` until it fits."""
    from weasyprint import HTML
    from weasyprint.text.ffi import harfbuzz_subset
    from weasyprint.urls import URLFetcher

    for density in _DENSITIES:
        with translation.override(language):
            page = render_to_string(template, {**context, "language": language, "density": density})
        with _rendering:
            press = _press()
            html = HTML(string=page, url_fetcher=URLFetcher(allowed_protocols=(), fail_on_errors=True))
            # Without HarfBuzz, subsetting is the slowest step. The bundled fonts are small enough to go in whole.
            whole_fonts = not harfbuzz_subset and press.letters.issuperset(page)
            document = html.render(font_config=press.fonts, stylesheets=[press.stylesheet], full_fonts=whole_fonts)
            if not one_page or len(document.pages) == 1 or density == _DENSITIES[-1]:
                return bytes(document.write_pdf(full_fonts=whole_fonts))
    raise AssertionError("The last density always returns.")


def pdf_response(content: bytes, name: str) -> HttpResponse:
    headers = {"Content-Disposition": content_disposition_header(False, f"{name}.pdf"), "Cache-Control": "private"}
    return HttpResponse(content, content_type="application/pdf", headers=headers)
