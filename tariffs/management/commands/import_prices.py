from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from django.core.management.base import BaseCommand, CommandError

from common.acts import NotAllowed, act
from tariffs.catalogue import spec_of
from tariffs.checks.findings import Kind
from tariffs.checks.report import check_version
from tariffs.management.choosing import add_version_arguments, finding_lines, versions_of
from tariffs.sheets.importing import propose_prices
from tariffs.sheets.resources import BadFile


class Command(BaseCommand):
    help = "Read a sheet of published prices into a draft's worked examples, and list those that it does not give."

    def add_arguments(self, parser: ArgumentParser) -> None:
        add_version_arguments(parser, "the latest draft")
        parser.add_argument("file", type=Path, help="a column for each question, and one for the price")
        parser.add_argument("--decimal-mark", choices=[".", ","], help="for numbers that are written as text")

    def handle(self, *args: Any, code: str, number: int | None, file: Path, **options: Any) -> None:
        draft = next((version for version in versions_of(code, number) if version.is_draft), None)
        if draft is None:
            raise CommandError(f"{code} has no such draft. Worked examples are added to a draft.")
        try:
            with act():
                propose_prices(draft, None, file, options["decimal_mark"]).save("")
        except (BadFile, NotAllowed) as error:
            raise CommandError(f"Nothing was imported.\n{error}") from None
        errors = [finding for finding in check_version(draft).errors if finding.kind in (Kind.EXAMPLE, Kind.RULE)]
        outcome = f"{draft}: worked examples: {len(spec_of(draft).examples)}, errors: {len(errors)}."
        self.stdout.write("\n".join([*finding_lines(errors), outcome]))
