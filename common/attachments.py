"""Files that people attach. They are stored under names of ours, and only ever served as downloads."""

import uuid
from pathlib import PurePath
from typing import Any

from django import forms
from django.core.files.uploadedfile import UploadedFile
from django.db import models
from django.db.models.fields.files import FieldFile
from django.http import FileResponse, Http404
from django.utils.text import format_lazy, get_valid_filename
from django.utils.translation import gettext_lazy as _

MEGABYTES = 10
_ZIP = b"PK\x03\x04"
_FIRST_BYTES = {
    "pdf": b"%PDF-",
    "png": b"\x89PNG",
    "jpg": b"\xff\xd8",
    "jpeg": b"\xff\xd8",
    "txt": b"",
    "csv": b"",
    "docx": _ZIP,
    "xlsx": _ZIP,
    "odt": _ZIP,
    "ods": _ZIP,
}
_LIMITS = {"kinds": ", ".join(_FIRST_BYTES).upper(), "size": MEGABYTES}


def attachment_path(_record: models.Model, name: str) -> str:
    path = PurePath(name)
    return f"attachments/{uuid.uuid4().hex}/{get_valid_filename(path.stem[:60] + path.suffix)}"


class AttachmentField(forms.FileField):
    def __init__(self, **kwargs: Any) -> None:
        help_text = format_lazy(_("A document or picture of up to {size} MB."), size=MEGABYTES)
        super().__init__(**{"label": _("Attachment"), "required": False, "help_text": help_text} | kwargs)

    def validate(self, value: Any) -> None:
        super().validate(value)
        if not isinstance(value, UploadedFile):
            return
        if (value.size or 0) > MEGABYTES * 1024 * 1024:
            raise forms.ValidationError(_("The file is larger than %(size)s MB.") % _LIMITS)
        opening = _FIRST_BYTES.get(PurePath(value.name or "").suffix[1:].lower())
        if opening is None or value.read(len(opening)) != opening:
            raise forms.ValidationError(_("The file has to be one of these kinds: %(kinds)s.") % _LIMITS)
        value.seek(0)


def download(file: FieldFile) -> FileResponse:
    if not file:
        raise Http404
    name = PurePath(file.name or "").name
    return FileResponse(file.open("rb"), as_attachment=True, filename=name, content_type="application/octet-stream")
