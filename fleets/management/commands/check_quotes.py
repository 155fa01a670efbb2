import io
import sys
from pathlib import Path
from typing import Any

from django.core.management.base import BaseCommand, CommandError, CommandParser
from django.utils import translation
from django.utils.translation import gettext as _

from fleets.reading import Matching, Survey, Vocabulary, match_columns, open_table, read_entries
from fleets.reading.matching import best_field, categories_in
from fleets.reading.names import name_key
from fleets.results import Result, check_entry, result_table
from spreadsheets import FileProblem, column_letter, csv_lines
from spreadsheets.dates import ORDERS
from spreadsheets.decimals import MARKS
from tariffs.catalogue import Catalogue
from tariffs.engine.messages import Refused
from tariffs.engine.spec import LANGUAGES
from tariffs.wording import say


class Command(BaseCommand):
    help = "Give a verdict on every row of a CSV, XLSX, XLS or ODS file, and print the results as UTF-8 CSV."
    requires_system_checks: list[str] = []

    def add_arguments(self, parser: CommandParser) -> None:
        add = parser.add_argument
        add("file", metavar="FILE", type=Path)
        add("--tariff", metavar="CODE", required=True, help="the decree's code")
        add("--map", metavar="HEADER=FACTOR", action="append", default=[], help="what a column holds; HEADER= for none")
        add("--set", metavar="FACTOR=VALUE", action="append", default=[], help="the value where the file gives none")
        add("--sheet", metavar="NAME", default="", help="the sheet to read (default: the one that matches best)")
        add("--decimal-mark", choices=MARKS, help="where the file does not settle it")
        add("--date-order", choices=ORDERS, help="where the file does not settle it")
        add("--language", choices=LANGUAGES, default="en", help="language of the messages")

    def handle(self, *args: Any, **options: Any) -> None:
        with translation.override(options["language"]):
            try:
                self._check(options)
            except Refused as refused:
                raise CommandError(say(refused.refusal.message)) from refused
            except FileProblem as problem:
                raise CommandError(f"{options['file']}: {problem}") from problem

    def _check(self, options: dict[str, Any]) -> None:
        catalogue = Catalogue()
        vocabulary = Vocabulary.of(catalogue.timeline(options["tariff"]))
        mapped = [_pair(text, text.rpartition("=")) for text in options["map"]]
        table, sheets = open_table(options["file"], vocabulary, [header for header, _name in mapped], options["sheet"])
        survey = Survey.of(table, sheets)
        matching = Matching([], decimal_mark=options["decimal_mark"], date_order=options["date_order"])
        categories = categories_in(survey, match_columns(survey, vocabulary), vocabulary)
        for name, value in (_pair(text, text.partition("=")) for text in options["set"]):
            matching.values[_field(name, [value], vocabulary, categories)] = value
        chosen = {}
        for header, name in mapped:
            for index in _columns(header, survey):
                chosen[index] = name and _field(name, survey.values[index], vocabulary, categories)
        matching.columns = match_columns(survey, vocabulary, chosen)
        if options["verbosity"]:
            self._describe(survey, matching)
        entries = read_entries(table, vocabulary, matching)
        rows = ([*check_entry(entry, catalogue), *entry.cells] for entry in entries)
        if isinstance(sys.stdout, io.TextIOWrapper):
            sys.stdout.reconfigure(encoding="utf-8", newline="")
        for line in csv_lines(result_table(Result._fields, survey.headers, rows)):
            self.stdout.write(line, ending="")

    def _describe(self, survey: Survey, matching: Matching) -> None:
        """On standard error, whatever was not plain from the file: a match made by a synonym could be wrong."""
        notes, pairs = [], list(zip(survey.headers, matching.columns, strict=True))
        if len(survey.sheets) > 1:
            notes.append(_("Only the sheet “%(sheet)s” was read.") % {"sheet": survey.sheet})
        if renamed := [f"{header}={code}" for header, code in pairs if code and code != header]:
            notes.append(_("Matched: %(columns)s.") % {"columns": ", ".join(renamed)})
        if passed := [header for header, code in pairs if not code]:
            notes.append(_("Passed through: %(columns)s.") % {"columns": ", ".join(passed)})
        for note in notes:
            self.stderr.write(note, str)


def _pair(text: str, parts: tuple[str, str, str]) -> tuple[str, str]:
    if not (parts[0].strip() and parts[1]):
        raise CommandError(_("“%(text)s” should be a name, an equals sign and a value.") % {"text": text})
    return parts[0].strip(), parts[2].strip()


def _field(name: str, values: list[str], vocabulary: Vocabulary, categories: set[str]) -> str:
    if found := best_field(name, values, vocabulary, categories):
        return found[1]
    codes = ", ".join(code for code in vocabulary.fields if "." not in code)
    message = _("The tariff has no field “%(name)s”. Its fields are %(codes)s.")
    raise CommandError(message % {"name": name, "codes": codes})


def _columns(header: str, survey: Survey) -> list[int]:
    """By its heading as written, or loosely, or else by its letter."""
    places = range(len(survey.headers))
    found = (
        [index for index in places if survey.headers[index] == header]
        or [index for index in places if name_key(survey.headers[index]) == name_key(header)]
        or [index for index in places if column_letter(index) == header]
    )
    if not found:
        message = _("The file has no column “%(name)s”. Its columns are %(headers)s.")
        raise CommandError(message % {"name": header, "headers": ", ".join(survey.headers)})
    return found
