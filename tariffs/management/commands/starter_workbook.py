from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from django.conf import settings
from django.core.management.base import BaseCommand, CommandError
from django.utils import translation

from accounts.models import Jurisdiction
from common.language import pick
from tariffs.sheets.starters import starter_workbook, starters


class Command(BaseCommand):
    help = "Write a small workbook with invented rows, to begin a tariff with. With no shape, list the shapes."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("shape", nargs="?", choices=list(starters()))
        parser.add_argument("file", nargs="?", type=Path, help="the .xlsx file to write (default: SHAPE.xlsx)")
        parser.add_argument("--language", choices=dict(settings.LANGUAGES), default="en", help="language of its rows")
        parser.add_argument("--jurisdiction", help="the code of an existing jurisdiction (default: an invented one)")

    def handle(self, *args: Any, shape: str | None, file: Path | None, language: str, **options: Any) -> None:
        with translation.override(language):
            if shape is None:
                self.stdout.write("\n".join(f"{code}: {pick(each.title)}" for code, each in starters().items()))
                return
            content = starter_workbook(starters()[shape], jurisdiction=_jurisdiction(options["jurisdiction"]))
        file = file or Path(f"{shape}.xlsx")
        if file.suffix.lower() != ".xlsx":
            raise CommandError("The workbook is an XLSX file, so its name ends in .xlsx.")
        try:
            with file.open("xb") as stream:
                stream.write(content)
        except FileExistsError:
            raise CommandError(f"{file} is already there, and may hold your work. Choose another name.") from None
        except OSError as error:
            raise CommandError(f"Cannot write {file}: {error}") from None
        self.stdout.write(f"Wrote {file}. Replace its invented rows, and then run import_tariff on it.")


def _jurisdiction(code: str | None) -> Jurisdiction | None:
    found = Jurisdiction.objects.filter(code__iexact=code).first() if code else None
    if code and found is None:
        codes = ", ".join(Jurisdiction.objects.values_list("code", flat=True))
        raise CommandError(f"There is no jurisdiction “{code}”. The jurisdictions are: {codes}.")
    return found
