import io
import sys
from typing import Any

from django.core.management.base import BaseCommand, CommandParser

from fleets.collecting import collecting_seldom
from fleets.pricing import Pricer, in_batches
from fleets.reading import Vocabulary
from fleets.results import Result, result_table
from fleets.shell import add_reading_arguments, read_as_stated, reading_notes, speaking_as_asked
from spreadsheets.csv_columns import csv_block
from spreadsheets.writing import csv_chunks
from tariffs.catalogue import Catalogue


class Command(BaseCommand):
    help = "Give a verdict on every row of a CSV file or a workbook, and print the results as UTF-8 CSV."
    requires_system_checks: list[str] = []

    def add_arguments(self, parser: CommandParser) -> None:
        add_reading_arguments(parser)

    def handle(self, *args: Any, **options: Any) -> None:
        with speaking_as_asked(options), collecting_seldom():
            self._check(options)

    def _check(self, options: dict[str, Any]) -> None:
        catalogue = Catalogue()
        survey, reader = read_as_stated(Vocabulary.of(catalogue.timeline(options["tariff"])), options)
        for note in reading_notes(survey, reader) if options["verbosity"] else ():
            self.stderr.write(note, str)
        if isinstance(sys.stdout, io.TextIOWrapper):
            sys.stdout.reconfigure(encoding="utf-8", newline="")
        self.stdout.write("".join(csv_chunks(result_table(Result._fields, survey.headers, ()))), ending="")
        pricer = Pricer(catalogue)
        for entries in in_batches(reader.entries(with_filing=False)):
            results = zip(*pricer.results(entries), strict=True)
            cells = zip(*[entry.cells for entry in entries], strict=True)
            self.stdout.write(csv_block([*results, *cells]), ending="")
