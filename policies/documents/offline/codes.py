"""A document's QR code: its address and, for a proof of cover, signed facts after the `#`.

static/js/offline/codes.js reads them, and docs/authority/offline.md gives the format.
"""

import struct
from datetime import date

import segno

from ...models import Cover, Document
from ...models.documents import PROOFS_OF_COVER
from .keys import CodeKey, current_code_key

FORMAT = 1
LONGEST_NAME_BYTES = 48
_HEADER = struct.Struct(">B4sBiiH")
_NO_HOUR = 0xFFFF
_SEPARATOR = "\x1f"
_EPOCH = date(1970, 1, 1)
# In CSS pixels. A module of 2.1 is 0.56 mm, and a code grows past its side rather than have smaller ones.
_SMALLEST_MODULE = 2.1
PAGE_SIDE = 110
WINDSCREEN_SIDE = 160
_MARGIN = 2


def day_number(day: date) -> int:
    return (day - _EPOCH).days


def object_mark(cover: Cover) -> str:
    """Never the description, which may name a person or a home."""
    insured = cover.insured
    return insured.plate or insured.ship_number or insured.chassis


def _shortened(name: str) -> str:
    if len(name.encode()) <= LONGEST_NAME_BYTES:
        return name
    return name.encode()[: LONGEST_NAME_BYTES - len("…".encode())].decode(errors="ignore") + "…"


def _facts(document: Document, key: CodeKey) -> bytes:
    """As the document was issued. What became of its cover since is in the list of cancellations."""
    cover = document.cover
    content = document.content
    minute = _NO_HOUR if cover.hour is None else cover.hour.hour * 60 + cover.hour.minute
    last_day = day_number(date.fromisoformat(content["until"]))
    header = _HEADER.pack(FORMAT, key.name, document.insurer.is_demo, day_number(cover.starts), last_day, minute)
    texts = [document.jurisdiction.code, document.number, _shortened(content["insurer"]["name"]), object_mark(cover)]
    return header + _SEPARATOR.join(text.replace(_SEPARATOR, " ") for text in texts).encode()


def _qr_segments(document: Document) -> list[str]:
    key = current_code_key() if document.kind in PROOFS_OF_COVER else None
    if key is None:
        return [document.verification_url]
    facts = _facts(document, key)
    signature = key.sign(document.code.encode() + facts)
    # A QR code packs a segment of digits almost as tightly as bytes, and an address can hold them.
    return [f"{document.verification_url}#", str(int.from_bytes(facts + signature))]


def qr_svg(document: Document, side: int) -> str:
    # Choosing the best of eight masks takes longer than the rest, and any of them scans.
    code = segno.make(_qr_segments(document), error="m", micro=False, mask=2)  # type: ignore[arg-type]
    modules, _height = code.symbol_size(border=_MARGIN)
    scale = max(_SMALLEST_MODULE, round(side / modules, 1))
    return str(code.svg_inline(scale=scale, border=_MARGIN, svgclass=None, lineclass=None))
