"""Files that people attach. They are stored under names of ours, and only ever served as downloads."""

import codecs
import re
import unicodedata
import uuid
from pathlib import PurePath
from typing import Any

from django import forms
from django.core.files.uploadedfile import UploadedFile
from django.db.models.fields.files import FieldFile
from django.http import FileResponse, Http404
from django.utils.text import format_lazy
from django.utils.translation import gettext_lazy as _

from .digests import file_sha256

MEGABYTES = 10
_ZIP = b"PK\x03\x04"
_PICTURES = (b"\x89PNG", b"\xff\xd8")
# How a file of each kind begins. Phones and scanners often give a picture the other format's ending.
_FIRST_BYTES: dict[str, bytes | tuple[bytes, ...]] = {
    "pdf": b"%PDF-",
    **dict.fromkeys(("png", "jpg", "jpeg"), _PICTURES),
    **dict.fromkeys(("txt", "csv"), b""),
    **dict.fromkeys(("docx", "xlsx", "odt", "ods"), _ZIP),
}
_LIMITS = {"kinds": ", ".join(_FIRST_BYTES).upper(), "size": MEGABYTES}


def attachment_path(record: Any, name: str) -> str:
    """It holds the content's hash, so that a file swapped in storage shows."""
    path = PurePath(name)
    # One dot only, so that no name shows a second, false ending.
    stem = re.sub(r"[^\w-]+", "_", unicodedata.normalize("NFC", path.stem))[:60].strip("_-") or "attachment"
    ending = re.sub(r"[^a-z0-9]", "", path.suffix.lower())[:8] or "bin"
    return f"attachments/{uuid.uuid4().hex}/{file_sha256(record.attachment)}/{stem}.{ending}"


def is_intact(file: FieldFile) -> bool:
    try:
        with file.open("rb"):
            return file_sha256(file) == PurePath(file.name or "").parent.name
    except OSError:
        return False


class AttachmentField(forms.FileField):
    def __init__(self, **kwargs: Any) -> None:
        usual: dict[str, Any] = {
            "label": _("Attachment"),
            "required": False,
            "help_text": format_lazy(_("A document or picture of up to {size} MB."), size=MEGABYTES),
            "widget": forms.FileInput({"accept": ",".join(f".{kind}" for kind in _FIRST_BYTES)}),
        }
        super().__init__(**usual | kwargs)

    def validate(self, value: Any) -> None:
        super().validate(value)
        if not isinstance(value, UploadedFile):
            return
        if (value.size or 0) > MEGABYTES * 1024 * 1024:
            raise forms.ValidationError(_("The file is larger than %(size)s MB.") % _LIMITS)
        kind = PurePath(value.name or "").suffix[1:].lower()
        if kind not in _FIRST_BYTES:
            raise forms.ValidationError(_("The file has to be one of these kinds: %(kinds)s.") % _LIMITS)
        opening = value.read(64).removeprefix(codecs.BOM_UTF8).lstrip()
        value.seek(0)
        if not opening.startswith(_FIRST_BYTES[kind]):
            message = _("The file's name says %(kind)s, and its content does not. Open it and save it again.")
            raise forms.ValidationError(message % {"kind": kind.upper()})


def download(file: FieldFile) -> FileResponse:
    if not (file.name and file.storage.exists(file.name)):
        raise Http404
    return FileResponse(
        file.open("rb"),
        as_attachment=True,
        filename=PurePath(file.name).name,
        content_type="application/octet-stream",
        headers={"Content-Security-Policy": "default-src 'none'; sandbox allow-downloads"},
    )
