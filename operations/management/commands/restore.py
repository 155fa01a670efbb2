from pathlib import Path
from typing import Any

from django.core.management.base import BaseCommand, CommandError, CommandParser
from django.db import DatabaseError

from operations.backups.archive import Damaged
from operations.backups.restoring import checked_manifest, restore


class Command(BaseCommand):
    help = "Restore a backup into an empty installation, on either database. It restores everything or nothing."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("file", type=Path)
        parser.add_argument("--check", action="store_true", help="only check that the backup is whole")

    def handle(self, *args: Any, file: Path, check: bool, **options: Any) -> None:
        try:
            manifest = checked_manifest(file)
            made = f"made at {manifest['made_at']} by Tarifario {manifest['release']}"
            if check:
                self.stdout.write(f"{file} is a whole backup, {made}.")
                return
            same_secret = restore(file, manifest)
        except Damaged as error:
            raise CommandError(f"Nothing was restored. {file} is not a sound backup: {error}.") from None
        except (OSError, DatabaseError, CommandError) as error:
            raise CommandError(f"Nothing was restored. {error}") from None
        self.stdout.write(f"Restored the backup {made}. Check it with verify_register.")
        if not same_secret:
            self.stderr.write("The backup was made under another SECRET_KEY. Set that one before starting.")
