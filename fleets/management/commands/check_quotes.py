import io
import sys
from pathlib import Path
from typing import Any

from django.conf import settings
from django.core.management.base import BaseCommand, CommandError, CommandParser
from django.utils import translation
from django.utils.translation import gettext as _

from fleets.collecting import collecting_seldom
from fleets.pricing import Pricer, in_batches
from fleets.reading import FleetReader, Matching, Survey, Vocabulary, open_table
from fleets.results import Result, hidden_rows_notice, result_table
from fleets.stating import Misstated, Statements, split_pair
from spreadsheets import FileProblem
from spreadsheets.csv_columns import csv_block
from spreadsheets.dates import ORDERS
from spreadsheets.decimals import MARKS
from spreadsheets.writing import csv_chunks
from tariffs.catalogue import Catalogue
from tariffs.engine.messages import Refused
from tariffs.wording import say


class Command(BaseCommand):
    help = "Give a verdict on every row of a CSV file or a workbook, and print the results as UTF-8 CSV."
    requires_system_checks: list[str] = []

    def add_arguments(self, parser: CommandParser) -> None:
        def repeated(flag: str, metavar: str, help: str) -> None:
            parser.add_argument(flag, metavar=metavar, action="append", default=[], help=help)

        add = parser.add_argument
        add("file", metavar="FILE", type=Path)
        add("--tariff", metavar="CODE", required=True, help="the decree's code")
        repeated("--map", "HEADER=FACTOR", "what a column holds; HEADER= for none")
        repeated("--set", "FACTOR=VALUE", "the value where the file gives none")
        repeated("--unit", "HEADER=UNIT", "the unit that a column's figures are in")
        repeated("--translate", "HEADER:VALUE=MEANING", "what a value in a column means; nothing for an empty cell")
        repeated("--confirm", "HEADER", "a column whose unusual figures are right")
        add("--sheet", metavar="NAME", default="", help="the sheet to read (default: the one that matches best)")
        add("--decimal-mark", choices=MARKS, help="where the file does not settle it")
        add("--date-order", choices=ORDERS, help="where the file does not settle it")
        add("--language", choices=list(dict(settings.LANGUAGES)), default="en", help="language of the messages")

    def handle(self, *args: Any, **options: Any) -> None:
        with translation.override(options["language"]), collecting_seldom():
            try:
                self._check(options)
            except Refused as refused:
                raise CommandError(say(refused.refusal.message)) from refused
            except Misstated as fault:
                raise CommandError(str(fault)) from fault
            except FileProblem as problem:
                raise CommandError(f"{options['file']}: {problem}") from problem

    def _check(self, options: dict[str, Any]) -> None:
        catalogue = Catalogue()
        vocabulary = Vocabulary.of(catalogue.timeline(options["tariff"]))
        mapped = [split_pair(text, at_last=True)[0] for text in options["map"]]
        table, sheets = open_table(options["file"], vocabulary, mapped, options["sheet"])
        survey = Survey.of(table, sheets)
        matching = _stated_matching(survey, vocabulary, options)
        reader = FleetReader(table, vocabulary, matching)
        if options["verbosity"]:
            self._describe(survey, matching, reader)
        if isinstance(sys.stdout, io.TextIOWrapper):
            sys.stdout.reconfigure(encoding="utf-8", newline="")
        self.stdout.write("".join(csv_chunks(result_table(Result._fields, survey.headers, ()))), ending="")
        pricer = Pricer(catalogue)
        for entries in in_batches(reader.entries(with_filing=False)):
            results = zip(*pricer.results(entries), strict=True)
            cells = zip(*[entry.cells for entry in entries], strict=True)
            self.stdout.write(csv_block([*results, *cells]), ending="")

    def _describe(self, survey: Survey, matching: Matching, reader: FleetReader) -> None:
        """On standard error, whatever was not plain from the file: a match made by a synonym could be wrong."""
        notes, pairs = [], list(zip(survey.headers, matching.columns, strict=True))
        if len(survey.sheets) > 1:
            notes.append(_("Only the sheet “%(sheet)s” was read.") % {"sheet": survey.sheet})
        if renamed := [f"{header}={code}" for header, code in pairs if code and code != header]:
            notes.append(_("Matched: %(columns)s.") % {"columns": ", ".join(renamed)})
        if passed := [header for header, code in pairs if not code]:
            notes.append(_("Passed through: %(columns)s.") % {"columns": ", ".join(passed)})
        if survey.hidden_count:
            notes.append(hidden_rows_notice(survey))
        for doubt in reader.unconfirmed:
            header = survey.headers[doubt.column]
            notes.append(f'{doubt.message} (--unit "{header}=…", --confirm "{header}")')
        for note in notes:
            self.stderr.write(note, str)


def _stated_matching(survey: Survey, vocabulary: Vocabulary, options: dict[str, Any]) -> Matching:
    matching = Matching([], decimal_mark=options["decimal_mark"], date_order=options["date_order"])
    statements = Statements(survey, vocabulary, matching)
    statements.set_values(options["set"])
    statements.map_columns(options["map"])
    statements.state_units(options["unit"])
    statements.confirm(options["confirm"])
    statements.translate(options["translate"])
    return matching
