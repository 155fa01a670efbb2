from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from django.core.management.base import BaseCommand, CommandError

from spreadsheets import FileProblem
from tariffs.management.choosing import add_version_arguments, versions_of
from tariffs.models import Status
from tariffs.sheets.workbook import export_workbook


class Command(BaseCommand):
    help = "Write a whole tariff as one workbook."

    def add_arguments(self, parser: ArgumentParser) -> None:
        add_version_arguments(parser, "the latest published, or else the latest draft")
        parser.add_argument("file", type=Path, help="the .xlsx file to write")
        parser.add_argument("--all-sheets", action="store_true", help="also write the sheets that it does not use")

    def handle(self, *args: Any, code: str, number: int | None, file: Path, **options: Any) -> None:
        if file.suffix.lower() != ".xlsx":
            raise CommandError("The workbook is an XLSX file, so its name ends in .xlsx.")
        versions = versions_of(code, number)
        version = next(
            (each for each in versions if each.status == Status.PUBLISHED and not each.is_withdrawn), versions[0]
        )
        try:
            file.write_bytes(export_workbook(version, options.get("all_sheets", False)))
        except (OSError, FileProblem) as error:
            raise CommandError(f"Cannot write {file}: {error}") from None
        self.stdout.write(f"Wrote {version} to {file}.")
