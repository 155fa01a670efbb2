"""A signed certificate, warm, against the same page through plain WeasyPrint with system fonts, unsigned.

Ours is timed whole: the QR code, the template, the layout and the signature. The other is given its HTML ready made.
WeasyPrint subsets fonts with HarfBuzz where that is installed, and else with fontTools. Both cases are measured.
"""

import logging
import os
import statistics
import tempfile
import time
from collections.abc import Callable
from unittest.mock import patch

import django
from weasyprint.text.ffi import harfbuzz_subset

ROUNDS = 30


def run() -> None:
    with tempfile.TemporaryDirectory() as home:
        os.environ.pop("DATABASE_URL", None)
        os.environ.update(TARIFARIO_HOME=home, DJANGO_SETTINGS_MODULE="config.settings")
        django.setup()
        ours, plain = _contenders()
        print("| fonts subset by | signed certificate | plain WeasyPrint, unsigned | share; target at most 0.5 |")
        print("| --- | ---: | ---: | ---: |")
        if harfbuzz_subset:
            _compare("HarfBuzz", ours, plain)
        with patch("weasyprint.pdf.fonts.harfbuzz_subset", None), patch("weasyprint.text.ffi.harfbuzz_subset", None):
            logging.disable(logging.WARNING)
            _compare("fontTools", ours, plain)


def _compare(subsetter: str, *contenders: Callable[[], bytes]) -> None:
    times: list[list[float]] = [[], []]
    for _round in range(ROUNDS + 3):
        for contender, taken in zip(contenders, times, strict=True):
            began = time.process_time()
            assert contender().startswith(b"%PDF")
            taken.append(time.process_time() - began)
    signed, unsigned = (statistics.median(taken[3:]) * 1000 for taken in times)
    print(f"| {subsetter} | {signed:.0f} ms | {unsigned:.0f} ms | {signed / unsigned:.2f} |")


def _contenders() -> tuple[Callable[[], bytes], Callable[[], bytes]]:
    from django.conf import settings
    from django.template.loader import render_to_string
    from django.utils import translation
    from weasyprint import HTML

    from policies.documents.printing import draw, page_context

    from .demo_desk import installed_clerk, insure_the_car, quote_a_car

    clerk = installed_clerk()
    policy = insure_the_car(quote_a_car(clerk), clerk, 600123)
    document = policy.documents.get(kind="certificate")
    with translation.override(document.language):
        page = render_to_string("pdf/certificate.html", page_context(document) | {"language": document.language})
    style = (settings.BASE_DIR / "static/css/pdf.css").read_text()
    style = style.replace('"Tarifario Sans", ', "").replace('"Tarifario Serif", ', "")
    styled = page.replace("</head>", f"<style>{style}</style></head>")
    return lambda: draw(document)[0], lambda: HTML(string=styled).write_pdf()
