"""A document's PDF is drawn, signed and stored once. Every later print is those bytes."""

import hashlib
import tempfile
import zipfile
from collections.abc import Iterable
from typing import IO, Any

import segno
from django.conf import settings
from django.core.files.base import ContentFile
from django.urls import reverse

from accounts import audit
from accounts.locks import insurers_act
from accounts.models import User
from common.pdf import render_pdf

from ..models import Document, DocumentKind, SigningKey, StoredPdf
from ..models.documents import SIGNED
from .contents import wording
from .key_expiry import tell_operators_of_expiry
from .signing import current_key, sign
from .writing import writing_of


class StoredPdfDamaged(Exception):
    pass


def page_context(document: Document) -> dict[str, Any]:
    context = {**document.content, "number": document.number}
    if document.kind in SIGNED:
        # Choosing the best of eight masks takes longer than the rest, and any of them scans.
        code = segno.make(document.verification_url, error="m", micro=False, mask=2)
        context["qr"] = code.svg_inline(scale=2.7, border=2, svgclass=None, lineclass=None)
        context["verify_at"] = settings.SITE_URL + reverse("verify")
    if document.kind == DocumentKind.SCHEDULE:
        with writing_of(document).active():
            context |= wording(document.cover)
    return context


def draw(document: Document) -> tuple[bytes, SigningKey | None]:
    one_page = document.kind == DocumentKind.CERTIFICATE
    writing = writing_of(document)
    # The language is left to render_pdf, so that a refusal is in the reader's.
    with writing.numbers_active():
        pdf = render_pdf(f"pdf/{document.kind}.html", page_context(document), writing.tag, one_page, every_letter=True)
    if document.kind not in SIGNED:
        return pdf, None
    key = current_key(document.jurisdiction)
    tell_operators_of_expiry(key)
    return sign(pdf, key), key


def pdf_of(document: Document, by: User | None = None) -> bytes:
    stored = StoredPdf.objects.filter(document=document).first()
    if stored is None:
        # Drawing is slow, so it is done outside the lock. Of two that race, the first to store wins.
        stored = _store(document, *draw(document), by)
    with stored.file.open("rb") as stream:
        content: bytes = stream.read()
    if hashlib.sha256(content).hexdigest() != stored.sha256:
        raise StoredPdfDamaged(f"The stored PDF of {document.number} differs from its hash. Restore it from a backup.")
    return content


@insurers_act
def _store(document: Document, pdf: bytes, key: SigningKey | None, by: User | None) -> StoredPdf:
    if stored := StoredPdf.objects.filter(document=document).first():
        return stored
    digest = hashlib.sha256(pdf).hexdigest()
    StoredPdf.objects.create(document=document, file=ContentFile(pdf, f"{document.number}.pdf"), sha256=digest, key=key)
    audit.record(audit.Action.DOCUMENT_PRINTED, by, document, sha256=digest)
    return StoredPdf.objects.get(document=document)


def zipped(documents: Iterable[Document], by: User) -> IO[bytes]:
    """Each PDF keeps its own signature, which joining them into one would break."""
    stream = tempfile.TemporaryFile()  # noqa: SIM115 - the response closes it
    with zipfile.ZipFile(stream, "w") as archive:
        for document in documents:
            archive.writestr(f"{document.number}.pdf", pdf_of(document, by))
    stream.seek(0)
    return stream
