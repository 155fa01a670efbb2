"""Renders a template to PDF. A page can fetch nothing but the bundled fonts and the pictures that it embeds."""

import atexit
import threading
from dataclasses import dataclass, field
from functools import cache
from typing import Any

from django.http import HttpResponse
from django.template.loader import render_to_string
from django.utils import translation
from django.utils.html import format_html_join
from django.utils.http import content_disposition_header

from .acts import NotAllowed
from .fonts import FACES, MissingLetters, bundled_letters, static_path
from .language import language as active_language
from .locales import direction_of

_DENSITIES = ("", "tight", "tighter", "tightest")
# Pango's font map is shared, and is not safe across threads.
_rendering = threading.Lock()


class CannotSign(NotAllowed):
    """A PDF cannot be signed for now. Nothing was stored, so it can be printed later."""


@dataclass(frozen=True)
class _Press:
    fonts: Any
    stylesheet: Any
    # For each letter that was tried, whether some font has it.
    has_letter: dict[str, bool] = field(default_factory=dict)

    def lay_out(self, page: str) -> Any:
        from weasyprint import HTML
        from weasyprint.urls import URLFetcher

        html = HTML(string=page, url_fetcher=URLFetcher(allowed_protocols=("data",), fail_on_errors=True))
        return html.render(font_config=self.fonts, stylesheets=[self.stylesheet])


@cache
def _press() -> _Press:
    # Imported late: WeasyPrint takes a second to load.
    from weasyprint import CSS
    from weasyprint.text.fonts import FontConfiguration

    faces = "".join(
        f"@font-face {{ font-family: '{family}'; font-weight: {weight}; "
        f"src: url('{static_path('fonts/' + file).as_uri()}') }}"
        for family, weight, file in FACES
    )
    fonts = FontConfiguration()
    # Its temporary fonts can only be removed while the interpreter is still whole.
    atexit.register(_press.cache_clear)
    return _Press(fonts, CSS(string=faces + static_path("css/pdf.css").read_text("utf-8"), font_config=fonts))


def _boxes_in(written: Any) -> set[str]:
    """The letters for which a document that has been written found no font."""
    return {chr(code) for font in written.fonts.values() for code in font.missing}


def missing_letters(text: str) -> set[str]:
    """Those that would print as boxes. A letter that the bundled fonts lack is tried once, on a page of its own."""
    others = set(text) - bundled_letters()
    if not others:
        return others
    with _rendering:
        press = _press()
        if untried := others - press.has_letter.keys():
            trial = press.lay_out(format_html_join(" ", "{}", zip(sorted(untried))))
            trial.write_pdf()
            boxes = _boxes_in(trial)
            press.has_letter.update({letter: letter not in boxes for letter in untried})
        return {letter for letter in others if not press.has_letter[letter]}


def render_pdf(
    template: str, context: dict[str, Any], language: str, one_page: bool = False, *, every_letter: bool = False
) -> bytes:
    """With `one_page`, the template is given a smaller `density` until it fits.

    With `every_letter`, a letter that no font has raises MissingLetters instead of printing as a box.
    """
    for density in _DENSITIES:
        with translation.override(language):
            code = active_language()
            setting = {"language": code, "direction": direction_of(code), "density": density}
            page = render_to_string(template, context | setting)
        with _rendering:
            document = _press().lay_out(page)
            if not one_page or len(document.pages) == 1 or density == _DENSITIES[-1]:
                pdf = bytes(document.write_pdf())
                break
    if every_letter and (boxes := _boxes_in(document)):
        raise MissingLetters(boxes)
    return pdf


def pdf_response(content: bytes, name: str) -> HttpResponse:
    headers = {"Content-Disposition": content_disposition_header(False, f"{name}.pdf"), "Cache-Control": "private"}
    return HttpResponse(content, content_type="application/pdf", headers=headers)
