"""Where documents, attachments and signing keys are kept. In both places a file appears whole or not at all."""

import os
import tempfile
from datetime import datetime
from pathlib import Path
from typing import Any

from django.core.files import File
from django.core.files.base import ContentFile
from django.core.files.storage import FileSystemStorage, Storage
from django.db.models.functions import Length
from django.utils.deconstruct import deconstructible

from .models import StoredFile


def _as_bytes(chunk: bytes | str) -> bytes:
    return chunk.encode() if isinstance(chunk, str) else chunk


def sync_folder(folder: Path) -> None:
    """Makes a new name in the folder outlast a power cut."""
    handle = os.open(folder, os.O_RDONLY)
    try:
        os.fsync(handle)
    finally:
        os.close(handle)


class DiskStorage(FileSystemStorage):
    """A file is on the disk before the row that names it is committed."""

    def _save(self, name: str, content: File) -> str:
        folder = Path(self.path(name)).parent
        for absent in reversed([each for each in (folder, *folder.parents) if not each.exists()]):
            absent.mkdir(0o700, exist_ok=True)
            sync_folder(absent.parent)
        with tempfile.NamedTemporaryFile(dir=folder, prefix=".draft-") as draft:
            draft.writelines(map(_as_bytes, content.chunks()))
            draft.flush()
            os.fsync(draft.fileno())
            while not _linked(draft.name, self.path(name)):
                name = self.get_available_name(name)
        sync_folder(folder)
        return name


def _linked(source: str, target: str) -> bool:
    try:
        os.link(source, target)
    except FileExistsError:
        return False
    return True


@deconstructible
class DatabaseStorage(Storage):
    """A file shares the transaction of its act, and every host sees it."""

    def _save(self, name: str, content: File) -> str:
        StoredFile.objects.create(name=name, content=b"".join(map(_as_bytes, content.chunks())))
        return name

    def _open(self, name: str, mode: str = "rb") -> File:
        if mode != "rb":
            raise ValueError("A stored file opens only to be read as bytes.")
        return ContentFile(bytes(self._read(name, "content")), name)

    def exists(self, name: str) -> bool:
        return StoredFile.objects.filter(name=name).exists()

    def size(self, name: str) -> int:
        return int(self._read(name, Length("content")))

    def get_modified_time(self, name: str) -> datetime:
        stored_at: datetime = self._read(name, "stored_at")
        return stored_at

    get_created_time = get_modified_time

    def listdir(self, path: str) -> tuple[list[str], list[str]]:
        folder = f"{path}/" if (path := path.strip("/")) else ""
        names = StoredFile.objects.filter(name__startswith=folder).values_list("name", flat=True)
        entries = {name.removeprefix(folder).partition("/")[:2] for name in names.iterator()}
        return sorted(name for name, slash in entries if slash), sorted(name for name, slash in entries if not slash)

    def _read(self, name: str, column: Any) -> Any:
        value = StoredFile.objects.filter(name=name).values_list(column, flat=True).first()
        if value is None:
            raise FileNotFoundError(name)
        return value

    def delete(self, name: str) -> None:
        StoredFile.objects.filter(name=name).delete()
