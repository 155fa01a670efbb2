from argparse import ArgumentParser
from collections.abc import Iterator
from datetime import date
from pathlib import Path
from typing import Any

from django.core.management.base import BaseCommand, CommandError

from common.acts import NotAllowed, act
from tariffs.checks.report import check_version
from tariffs.checks.timing import date_notices
from tariffs.intake.found import PRICING, FoundTable, Gazette
from tariffs.intake.opening import page_range, require_small
from tariffs.intake.problems import marked_cells, remarks_on
from tariffs.intake.reading import read_gazette
from tariffs.intake.unattended import Settings, held_by, save_unattended
from tariffs.management.choosing import finding_lines
from tariffs.publishing.readiness import jurisdiction_notices


class Command(BaseCommand):
    help = "Read the tables of a decree (PDF with text, DOCX, HTML or plain text) into a draft, and run the checks."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("file", type=Path)
        parser.add_argument("--code", required=True, help="the decree's code; a new decree is made if none has it")
        parser.add_argument("--pages", default="", help="the pages of a PDF to read, such as 12-15")
        parser.add_argument("--decimal-mark", choices=[".", ","], help="settles figures such as 1.500")
        parser.add_argument("--valid-from", type=date.fromisoformat, help="the first day of a new draft")
        parser.add_argument("--jurisdiction", default="", help="a new decree's (default: the country that it names)")
        parser.add_argument("--currency", default="", help="a new decree's (default: the one that it names)")

    def handle(self, *args: Any, file: Path, code: str, **options: Any) -> None:
        settings = Settings(code, options["valid_from"], options["jurisdiction"], options["currency"].upper())
        try:
            require_small(file.stat().st_size)
            content = file.read_bytes()
            gazette = read_gazette(content, page_range(options["pages"]), held_by(code), settings.currency)
            for table in gazette.tables:
                table.decimal_mark = options["decimal_mark"]
            with act():
                draft, notices = save_unattended(gazette, content, settings)
        except OSError as error:
            raise CommandError(f"{file} could not be read: {error.strerror}.") from None
        except NotAllowed as error:
            raise CommandError(f"Nothing was imported.\n{error}") from None
        report = check_version(draft)
        lines = [*_found(gazette), *finding_lines([*report.errors, *report.open_warnings]), *notices]
        lines += [*date_notices(draft), *jurisdiction_notices(draft)]
        lines.append("Nobody has confirmed these tables. Compare the draft with the decree in the workbench.")
        self.stdout.write("\n".join([*lines, f"{draft}: draft, from {draft.valid_from}."]))


def _found(gazette: Gazette) -> Iterator[str]:
    marked = 0
    for number, table in enumerate(gazette.tables, 1):
        yield f"{number}. {table.title} ({table.source})"
        if table.state == "left_out":
            yield "   left out: the draft has it already"
            continue
        marks = [f"marked [{place}] {reason}" for place, reason in marked_cells(table)]
        marked += len(marks)
        yield from (f"   {line}" for line in (*_proposal(table), *remarks_on(table), *marks))
    if gazette.scanned_pages:
        yield f"These pages hold no text and were not read: {', '.join(map(str, gazette.scanned_pages))}."
    cells = sum(len(table.figures) for table in gazette.tables if table.state != "left_out")
    yield f"Tables: {len(gazette.tables)}. Cells read: {cells}, of which marked as missing or doubtful: {marked}."


def _proposal(table: FoundTable) -> Iterator[str]:
    categories = f", for {'; '.join(table.category_labels)}" if table.purpose in PRICING else ""
    yield f"{table.purpose.label}{categories}"
    for dimension in table.dimensions:
        side = "columns" if dimension.across else "rows"
        yield f"{side}, {dimension.name} ({dimension.use.label.lower()}): {'; '.join(dimension.kept.values())}"
