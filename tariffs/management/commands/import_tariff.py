from argparse import ArgumentParser
from datetime import date
from pathlib import Path
from typing import Any

from django.core.management.base import BaseCommand, CommandError

from common.acts import NotAllowed, act
from tariffs.checks.report import check_version
from tariffs.checks.timing import date_notices, replaced_by
from tariffs.management.choosing import finding_lines
from tariffs.publishing.readiness import jurisdiction_notices
from tariffs.publishing.versions import publish_unreviewed
from tariffs.sheets.importing import draft_from_workbook, stored_specs
from tariffs.sheets.resources import BadFile
from tariffs.sheets.workbook_reader import read_workbook


class Command(BaseCommand):
    help = "Read a tariff's workbook into a new draft. Nothing is saved unless all of it is sound."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("file", type=Path)
        parser.add_argument("--code", default="", help="make a new decree with this code")
        parser.add_argument("--valid-from", type=date.fromisoformat, help="the first day (default: the workbook's)")
        parser.add_argument("--decimal-mark", choices=[".", ","], help="for numbers that are written as text")
        parser.add_argument("--publish", action="store_true", help="publish it without review, if no check blocks it")
        parser.add_argument("--erratum", action="store_true", help="replace the version that has the same first day")

    def handle(self, *args: Any, file: Path, code: str, publish: bool, **options: Any) -> None:
        first_day = options["valid_from"]
        keeps_day = publish or first_day or options.get("erratum")
        try:
            workbook = read_workbook(file, options["decimal_mark"], stored_specs)
            with act():
                version = draft_from_workbook(workbook, code, first_day, may_move=not keeps_day)
                report = check_version(version)
                for line in [*finding_lines([*report.errors, *report.open_warnings]), *date_notices(version)]:
                    self.stdout.write(line)
                if publish and (rival := replaced_by(version)) and not options.get("erratum"):
                    raise NotAllowed(
                        f"Version {rival.number} starts on the same day. Choose another first day, or give --erratum."
                    )
                if publish:
                    publish_unreviewed(version)
        except (BadFile, NotAllowed) as error:
            raise CommandError(f"Nothing was imported.\n{error}") from None
        outcome = f"{version}: {version.get_status_display().lower()}, from {version.valid_from}."
        self.stdout.write("\n".join([*jurisdiction_notices(version), outcome]))
