"""Restores a backup in one transaction: builds the tables of its release, fills them, and migrates to this one."""

import json
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any

from django.conf import settings
from django.core.files.base import ContentFile
from django.core.files.storage import default_storage
from django.core.management.base import CommandError
from django.core.management.color import no_style
from django.db import DataError, IntegrityError, connection
from django.utils.translation import gettext as _

from common import guards
from common.acts import act
from common.locks import REGISTER

from ..locks import changing_schema
from ..schema import drop_tables, migrate_forward, migrate_to, require_known
from ..storages import DatabaseStorage
from . import archive, tables
from .emptiness import require_empty
from .saving import HOME_FILES, SECRET_FILE, secret_fingerprint, secret_is_in_home

Manifest = dict[str, Any]


def checked_manifest(path: Path) -> Manifest:
    """Reads the whole backup, and changes nothing."""
    contents = archive.members(path)
    name, content = next(contents, ("", b""))
    for _member in contents:
        pass
    if name != archive.MANIFEST:
        raise archive.Damaged("it has no manifest")
    manifest: Manifest = json.loads(content)
    if manifest["format"] > archive.FORMAT:
        raise CommandError(f"The backup comes from a later release. Install Tarifario {manifest['release']} or later.")
    manifest["migrations"] = [tuple(key) for key in manifest["migrations"]]
    require_known(manifest["migrations"], _("The backup"))
    return manifest


def restore(path: Path, manifest: Manifest) -> bool:
    """Gives whether the installation now has the secret key that the backup was made under."""
    same_secret = manifest["secret"] == secret_fingerprint()
    with changing_schema(), _undone_on_failure() as written, _foreign_keys_checked_at_the_end(), act(REGISTER):
        require_empty()
        guards.lift()
        drop_tables()
        home = _fill(path, manifest, written)
        migrate_forward()
        # A secret from the environment is the operator's to set.
        if not secret_is_in_home():
            home.pop(SECRET_FILE, None)
        drafts = [_draft(name, content) for name, content in home.items()]
    for draft in drafts:
        draft.replace(draft.with_suffix(""))
    return same_secret or SECRET_FILE in home


def _draft(name: str, content: bytes) -> Path:
    draft = settings.HOME / f"{name}.restored"
    draft.touch(0o600)
    draft.write_bytes(content)
    return Path(draft)


@contextmanager
def _foreign_keys_checked_at_the_end() -> Iterator[None]:
    """SQLite changes tables within a transaction only if its own checks were turned off before it began."""
    connection.ensure_connection()
    with connection.constraint_checks_disabled():
        yield


@contextmanager
def _undone_on_failure() -> Iterator[list[str]]:
    written: list[str] = []
    try:
        yield written
    except BaseException:
        # Files in the database went with the transaction.
        for name in [] if isinstance(default_storage, DatabaseStorage) else written:
            with suppress(Exception):
                default_storage.delete(name)
        raise


def _fill(path: Path, manifest: Manifest, written: list[str]) -> dict[str, bytes]:
    models = tables.tables_of(migrate_to(manifest["migrations"]))
    home = {}
    if {table: set(tables.fields_of(model)) for table, model in models.items()} != {
        table: set(columns) for table, columns in manifest["columns"].items()
    }:
        raise CommandError("The backup's tables differ from those that its own migrations make in this release.")
    with connection.cursor() as cursor:
        for name, content in archive.members(path):
            folder, _slash, rest = name.partition("/")
            if folder == "tables":
                table = rest.partition("/")[0]
                try:
                    tables.load(models[table], manifest["columns"][table], content)
                except (DataError, IntegrityError) as error:
                    raise CommandError(f"This database refuses a row of {table}: {error}") from None
            elif folder == "files":
                _store(rest, content, written)
            elif folder == "home" and rest in HOME_FILES:
                home[rest] = content
        connection.check_constraints()
        for statement in connection.ops.sequence_reset_sql(no_style(), list(models.values())):
            cursor.execute(statement)
    return home


def _store(name: str, content: bytes, written: list[str]) -> None:
    """The file may be there already: from a restore that was killed, or because only the database is moving."""
    if not default_storage.exists(name):
        written.append(default_storage.save(name, ContentFile(content)))
        if written[-1] != name:
            raise CommandError(f"The file storage renamed {name} to {written[-1]}.")
        return
    with default_storage.open(name, "rb") as present:
        if present.read() != content:
            raise CommandError(f"The file storage already holds another {name}. Restore into an empty one.")
