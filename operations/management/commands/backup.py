from pathlib import Path
from typing import Any

from django.core.management.base import BaseCommand, CommandError, CommandParser

from operations.backups.archive import Damaged
from operations.backups.saving import back_up, secret_is_in_home


class Command(BaseCommand):
    help = "Write the database, the documents and the keys to one file. The site can go on working meanwhile."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("file", type=Path)
        parser.add_argument("--overwrite", action="store_true", help="replace the file, once the new backup is whole")

    def handle(self, *args: Any, file: Path, overwrite: bool, **options: Any) -> None:
        try:
            if file.exists() and not file.is_file():
                raise CommandError(f"{file} is not a file. Give the name of the file to write.")
            if file.exists() and file.stat().st_size and not overwrite:
                raise CommandError(f"{file} already exists. Give another name, or add --overwrite.")
            saved = back_up(file)
        except (OSError, Damaged) as error:
            raise CommandError(f"No backup was written to {file}: {getattr(error, 'strerror', error)}.") from None
        self.stdout.write(f"Wrote {file}: the database and {saved.files} stored file(s). Keep it secret: it has keys.")
        if not secret_is_in_home():
            self.stdout.write("SECRET_KEY comes from the environment and is not in it. Keep that too.")
        if saved.missing:
            raise CommandError("\n".join(["These files are gone from the storage, so it lacks them:", *saved.missing]))
