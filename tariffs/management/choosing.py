"""What the tariff commands share: which version they are about, and how they print the checks."""

from argparse import ArgumentParser
from collections.abc import Iterable, Iterator

from django.core.management.base import CommandError

from ..checks.findings import Finding
from ..models import Decree, TariffVersion


def add_version_arguments(parser: ArgumentParser, default: str) -> None:
    parser.add_argument("code", help="the decree's code")
    parser.add_argument("--number", type=int, help=f"the version's number (default: {default})")


def versions_of(code: str, number: int | None) -> list[TariffVersion]:
    """The decree's versions, latest first, or only the one with that number."""
    decree = Decree.objects.filter(code=code).first()
    if decree is None:
        codes = ", ".join(Decree.objects.values_list("code", flat=True))
        raise CommandError(f"There is no decree “{code}”. The decrees are: {codes}.")
    versions = [version for version in decree.versions.defer("document") if number in (None, version.number)]
    if not versions:
        raise CommandError(f"{code} has no such version.")
    return versions


def finding_lines(findings: Iterable[Finding]) -> Iterator[str]:
    return (f"{'error' if finding.blocks else 'warning'} [{finding.place.code}] {finding}" for finding in findings)
