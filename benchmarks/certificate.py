"""A signed certificate, warm, against the same page through plain WeasyPrint with system fonts, unsigned.

Ours is timed whole: the QR code, the template, the layout and the signature. The other is given its HTML ready made.
The limit is WeasyPrint alone, unsigned, with our fonts and stylesheet loaded beforehand: the work that ours has to do.
WeasyPrint subsets fonts with HarfBuzz where that is installed, and else with fontTools. Both cases are measured.
"""

import logging
import os
import statistics
import tempfile
import time
from collections.abc import Callable
from itertools import cycle, islice, permutations
from unittest.mock import patch

import django
from weasyprint.text.ffi import harfbuzz_subset

ROUNDS = 60


def run() -> None:
    with tempfile.TemporaryDirectory() as home:
        os.environ.pop("DATABASE_URL", None)
        os.environ.update(TARIFARIO_HOME=home, DJANGO_SETTINGS_MODULE="config.settings")
        django.setup()
        contenders = _contenders()
        print("| fonts subset by | signed | limit | plain, unsigned | share; target at most 0.5 | limit's share |")
        print("| --- | ---: | ---: | ---: | ---: | ---: |")
        if harfbuzz_subset:
            _compare("HarfBuzz", *contenders)
        with patch("weasyprint.pdf.fonts.harfbuzz_subset", None), patch("weasyprint.text.ffi.harfbuzz_subset", None):
            logging.disable(logging.WARNING)
            _compare("fontTools", *contenders)


def _compare(subsetter: str, *contenders: Callable[[], bytes]) -> None:
    times: dict[Callable[[], bytes], list[float]] = {contender: [] for contender in contenders}
    # In every order, since each pays for some of the garbage of the one before.
    for order in islice(cycle(permutations(contenders)), ROUNDS + 3):
        for contender in order:
            began = time.process_time()
            assert contender().startswith(b"%PDF")
            times[contender].append(time.process_time() - began)
    signed, limit, plain = (statistics.median(taken[3:]) * 1000 for taken in times.values())
    shares = f"{signed / plain:.2f} | {limit / plain:.2f}"
    print(f"| {subsetter} | {signed:.0f} ms | {limit:.0f} ms | {plain:.0f} ms | {shares} |")


def _contenders() -> list[Callable[[], bytes]]:
    from django.conf import settings
    from django.template.loader import render_to_string
    from django.utils import translation
    from weasyprint import HTML

    from common.pdf import render_pdf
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

    def limit() -> bytes:
        with patch("common.pdf.render_to_string", lambda *_: page):
            return render_pdf("", {}, document.language)

    return [lambda: draw(document)[0], limit, lambda: HTML(string=styled).write_pdf()]
