"""A document's PDF is drawn, signed and stored once. Every later print is those bytes."""

import hashlib
import tempfile
import zipfile
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import IO

from django.conf import settings
from django.core.files.base import ContentFile
from django.urls import reverse

from accounts.locks import insurers_act
from accounts.models import User
from audit import log
from common.pdf import render_pdf

from ..models import Document, DocumentKind, SigningKey
from ..models.documents import SIGNED, Print, StoredPdf, WindscreenPdf
from .contents import wording
from .key_expiry import tell_operators_of_expiry
from .offline.codes import PAGE_SIDE, WINDSCREEN_SIDE, object_mark, qr_svg
from .signing import current_key, sign
from .writing import writing_of

Drawn = tuple[bytes, SigningKey | None]


class StoredPdfDamaged(Exception):
    pass


def page_context(document: Document, qr_side: int = PAGE_SIDE) -> dict[str, object]:
    context: dict[str, object] = {**document.content, "number": document.number}
    if document.kind in SIGNED:
        context["qr"] = qr_svg(document, qr_side)
        context["verify_at"] = settings.SITE_URL + reverse("verify")
    if document.kind == DocumentKind.SCHEDULE:
        with writing_of(document).active():
            context |= wording(document.cover)
    return context


def draw(document: Document) -> Drawn:
    return _drawn(document, f"pdf/{document.kind}.html", page_context(document))


def _draw_windscreen(certificate: Document) -> Drawn:
    cover = certificate.cover
    own = {"object_mark": object_mark(cover), "route": cover.route, "subtitle": ""}
    return _drawn(certificate, "pdf/windscreen.html", page_context(certificate, WINDSCREEN_SIDE) | own)


def _drawn(document: Document, template: str, context: dict[str, object]) -> Drawn:
    one_page = document.kind == DocumentKind.CERTIFICATE
    writing = writing_of(document)
    # The language is left to render_pdf, so that a refusal is in the reader's.
    with writing.numbers_active():
        pdf = render_pdf(template, context, writing.tag, one_page, every_letter=True)
    if document.kind not in SIGNED:
        return pdf, None
    key = current_key(document.jurisdiction)
    tell_operators_of_expiry(key)
    return sign(pdf, key), key


@dataclass(frozen=True)
class Size:
    """How the PDFs of one size are drawn, kept and logged."""

    draw: Callable[[Document], Drawn]
    model: type[StoredPdf] | type[WindscreenPdf]
    action: log.Action
    suffix: str = ""


FULL_SIZE = Size(draw, StoredPdf, log.Action.DOCUMENT_PRINTED)
WINDSCREEN = Size(_draw_windscreen, WindscreenPdf, log.Action.WINDSCREEN_PRINTED, "-windscreen")


def pdf_of(document: Document, by: User | None = None, size: Size = FULL_SIZE) -> bytes:
    """A document's PDF, which is drawn and stored at its first print.

    Call it outside any act. Only a certificate has the `WINDSCREEN` size.
    """
    stored: Print | None = size.model.objects.filter(document=document).first()
    if stored is None:
        # Drawing is slow, so it is done outside the lock. Of two that race, the first to store wins.
        stored = _store(document, size, *size.draw(document), by)
    with stored.file.open("rb") as stream:
        content: bytes = stream.read()
    if hashlib.sha256(content).hexdigest() != stored.sha256:
        raise StoredPdfDamaged(f"The stored PDF of {document.number} differs from its hash. Restore it from a backup.")
    return content


@insurers_act
def _store(document: Document, size: Size, pdf: bytes, key: SigningKey | None, by: User | None) -> Print:
    prints = size.model.objects
    if stored := prints.filter(document=document).first():
        return stored
    digest = hashlib.sha256(pdf).hexdigest()
    file = ContentFile(pdf, f"{document.number}{size.suffix}.pdf")
    prints.create(document=document, file=file, sha256=digest, key=key)
    log.record(size.action, by, document, sha256=digest)
    return prints.get(document=document)


def zipped(documents: Iterable[Document], by: User) -> IO[bytes]:
    """Each PDF keeps its own signature, which joining them into one would break."""
    stream = tempfile.TemporaryFile()  # noqa: SIM115 - the response closes it
    with zipfile.ZipFile(stream, "w") as archive:
        for document in documents:
            archive.writestr(f"{document.number}.pdf", pdf_of(document, by))
    stream.seek(0)
    return stream
