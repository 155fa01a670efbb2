"""Run as a script on a PDF in standard input: prints its words and ruled cells as JSON, or a picture of one area.

A PDF can be made to take any amount of time or memory. Here that costs one short-lived child, not the server.
"""

import io
import json
import sys
from contextlib import suppress
from typing import Any

import pdfplumber

MOST_MEMORY = 1024 * 2**20
_DOTS_AN_INCH = 130


def _limit_resources() -> None:
    with suppress(ImportError, ValueError, OSError):  # not every system has these limits
        import resource

        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        resource.setrlimit(resource.RLIMIT_AS, (MOST_MEMORY, MOST_MEMORY))


def _page(page: Any) -> dict[str, Any]:
    # Some printers make bold type by printing each letter twice.
    letters = page.filter(lambda each: each.get("upright", True)).dedupe_chars()
    words = letters.extract_words(x_tolerance_ratio=0.15, extra_attrs=["size", "fontname"])
    found = {
        "number": page.page_number,
        "box": page.bbox,
        "words": [[w["text"], w["x0"], w["top"], w["x1"], w["bottom"], "bold" in w["fontname"].lower()] for w in words],
        "tables": [table.cells for table in page.find_tables()] if words else [],
    }
    page.close()
    return found


def _words(document: Any, first: int, last: int, most: int) -> bytes:
    pages = document.pages[first - 1 : last]
    read = [_page(page) for page in pages] if len(pages) <= most else []
    return json.dumps({"count": len(document.pages), "chosen": len(pages), "pages": read}).encode()


def _picture(document: Any, number: int, *box: float) -> bytes:
    page = document.pages[number - 1]
    inside = (*map(max, box[:2], page.bbox[:2]), *map(min, box[2:], page.bbox[2:]))
    picture = io.BytesIO()
    page.crop(inside).to_image(resolution=_DOTS_AN_INCH, antialias=True).save(picture, quantize=False)
    return picture.getvalue()


def main(job: str, arguments: list[Any]) -> None:
    _limit_resources()
    with pdfplumber.open(io.BytesIO(sys.stdin.buffer.read())) as document:
        sys.stdout.buffer.write(_words(document, *arguments) if job == "words" else _picture(document, *arguments))


if __name__ == "__main__":
    main(sys.argv[1], json.loads(sys.argv[2]))
