from argparse import ArgumentParser
from typing import Any

from django.core.management.base import BaseCommand, CommandError

from tariffs.catalogue import spec_of
from tariffs.checks.report import check_version, printed_findings
from tariffs.management.choosing import add_version_arguments, finding_lines, versions_of


class Command(BaseCommand):
    help = "Run the checks on a tariff. Exits with 1 when an error would block its publication."

    def add_arguments(self, parser: ArgumentParser) -> None:
        add_version_arguments(parser, "the latest, published or not")
        parser.add_argument("--as-printed", action="store_true", help="list what the decree's own figures give")

    def handle(self, *args: Any, code: str, number: int | None, as_printed: bool, **options: Any) -> None:
        version = versions_of(code, number)[0]
        if as_printed:
            findings = printed_findings(spec_of(version))
            self.stdout.write("\n".join([*finding_lines(findings), f"{version}, as printed: {len(findings)} found."]))
            return
        report = check_version(version)
        settled = [f"settled [{finding.place.code}] {finding} {reason}" for finding, reason in report.settled]
        counts = f"errors: {len(report.errors)}, open warnings: {len(report.open_warnings)}, settled: {len(settled)}"
        lines = [*finding_lines([*report.errors, *report.open_warnings]), *settled, f"{version}: {counts}."]
        self.stdout.write("\n".join(lines))
        if report.errors:
            raise CommandError("It cannot be published as it stands.")
