"""Files that staff attach: a decree's own text, and the official wording of a clause."""

import io
from pathlib import PurePath

from charset_normalizer import from_bytes
from django.core.exceptions import ValidationError
from django.core.files.uploadedfile import UploadedFile
from django.http import FileResponse, Http404
from django.utils.translation import gettext as _
from pypdf import PdfReader

from ..models import TariffVersion

LARGEST_MEGABYTES = 20
MOST_WORDING_PAGES = 50
LONGEST_WORDING = 100_000
_ZIP = b"PK\x03\x04"
# How a file of each type begins.
SIGNATURES = {
    ".pdf": b"%PDF-",
    ".txt": b"",
    ".docx": _ZIP,
    ".odt": _ZIP,
    ".png": b"\x89PNG",
    ".jpg": b"\xff\xd8\xff",
    ".jpeg": b"\xff\xd8\xff",
}


def check_attachment(upload: UploadedFile, endings: tuple[str, ...] = tuple(SIGNATURES)) -> str:
    """Gives the file's ending."""
    if (upload.size or 0) > LARGEST_MEGABYTES * 1024 * 1024:
        raise ValidationError(_("The file is larger than %(size)s MB.") % {"size": LARGEST_MEGABYTES})
    ending = PurePath(upload.name or "").suffix.lower()
    opening = upload.read(8)
    upload.seek(0)
    if ending not in endings or not opening.startswith(SIGNATURES[ending]):
        raise ValidationError(_("Attach a file of one of these types: %(types)s.") % {"types": ", ".join(endings)})
    return ending


def attachment_response(version: TariffVersion) -> FileResponse:
    """Always a download, so that no browser runs what someone uploaded."""
    stored = version.attachment
    if not (stored.name and stored.storage.exists(stored.name)):
        raise Http404
    name = PurePath(stored.name).name
    return FileResponse(stored.open("rb"), as_attachment=True, filename=name, content_type="application/octet-stream")


def wording_of(upload: UploadedFile) -> str:
    is_pdf = check_attachment(upload, (".pdf", ".txt")) == ".pdf"
    text = (_pdf_text if is_pdf else plain_text)(upload.read()).replace("\r\n", "\n").replace("\0", "").strip()
    if not text:
        raise ValidationError(_("The file holds no text. If it is a scan, type or paste the wording instead."))
    if len(text) > LONGEST_WORDING:
        raise ValidationError(_("The wording may have at most %(limit)s characters.") % {"limit": LONGEST_WORDING})
    return text


def plain_text(content: bytes) -> str:
    try:
        return content.decode("utf-8-sig")
    except UnicodeDecodeError:
        return str(from_bytes(content, cp_isolation=["utf_16", "cp1252"]).best() or "")


def _pdf_text(content: bytes) -> str:
    try:
        pages = PdfReader(io.BytesIO(content)).pages
        if len(pages) <= MOST_WORDING_PAGES:
            return "\n".join(page.extract_text() for page in pages)
    except Exception as error:  # pypdf raises many kinds of error on a damaged file
        raise ValidationError(_("The PDF is damaged or protected by a password.")) from error
    raise ValidationError(_("The PDF may have at most %(limit)s pages.") % {"limit": MOST_WORDING_PAGES})
