"""Writes the installation as it stood at one moment, while it goes on working."""

import json
import os
import tempfile
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path

from django.conf import settings
from django.core.files.storage import default_storage
from django.core.management.base import CommandError
from django.utils import timezone
from django.utils.crypto import salted_hmac
from django.utils.translation import gettext as _

from common.acts import snapshot
from tarifario import __version__

from ..schema import applied_migrations, require_known, state_after
from ..storages import sync_folder
from . import archive, tables

SECRET_FILE = "secret_key"
HOME_FILES = (SECRET_FILE, "demo-accounts.txt")


@dataclass
class Saved:
    files: int = 0
    missing: list[str] = field(default_factory=list)


def secret_fingerprint() -> str:
    return salted_hmac("backup", "fingerprint", algorithm="sha256").hexdigest()[:16]


def secret_is_in_home() -> bool:
    path = settings.HOME / SECRET_FILE
    return bool(path.exists() and path.read_text().strip() == settings.SECRET_KEY)


def back_up(path: Path) -> Saved:
    """The file appears only once it is whole, and only its owner can read it."""
    with tempfile.TemporaryDirectory(dir=path.parent, prefix=".backup-") as scratch:
        draft = Path(scratch, "draft")
        draft.touch(0o600)
        with draft.open("wb") as stream:
            with snapshot(), archive.writing(stream) as writer:
                saved = _write(writer)
            stream.flush()
            os.fsync(stream.fileno())
        draft.replace(path)
    sync_folder(path.parent)
    # One that a user deleted meanwhile, with its row, is not lost.
    if saved.missing:
        gone = set(saved.missing)
        saved.missing = [
            name for name in _file_names(tables.tables_of(state_after(applied_migrations()))) if name in gone
        ]
    return saved


def _file_names(models: dict[str, tables.Model]) -> Iterator[str]:
    return (name for model in models.values() for name in tables.file_names(model))


def _write(writer: archive.Writer) -> Saved:
    migrations = applied_migrations()
    saved = Saved()
    if not migrations:
        raise CommandError(f"There is nothing to back up: {settings.HOME} is not set up. Is TARIFARIO_HOME right?")
    require_known(migrations, _("The database"))
    models = tables.tables_of(state_after(migrations))
    manifest = {
        "format": archive.FORMAT,
        "release": __version__,
        "made_at": timezone.now().isoformat(timespec="seconds"),
        "secret": secret_fingerprint(),
        "migrations": migrations,
        "columns": {table: list(tables.fields_of(model)) for table, model in models.items()},
    }
    writer.add(archive.MANIFEST, json.dumps(manifest).encode())
    for table, model in models.items():
        for number, part in enumerate(tables.parts(model), 1):
            writer.add(f"tables/{table}/{number}.json", part)
    # A file is stored before its row is committed and never changes, so these are the files of that moment.
    for name in _file_names(models):
        try:
            with default_storage.open(name, "rb") as stored:
                content = stored.read()
        except FileNotFoundError:
            saved.missing.append(name)
        else:
            writer.add(f"files/{name}", content)
            saved.files += 1
    for name in HOME_FILES:
        if (settings.HOME / name).exists() and (name != SECRET_FILE or secret_is_in_home()):
            writer.add(f"home/{name}", (settings.HOME / name).read_bytes())
    return saved
