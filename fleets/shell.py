"""What the commands that read a file of risks share: their options, and what they say of how the file was read."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from django.conf import settings
from django.core.management.base import CommandError, CommandParser
from django.utils import translation
from django.utils.translation import gettext as _

from common.acts import NotAllowed
from spreadsheets import FileProblem
from spreadsheets.dates import ORDERS
from spreadsheets.decimals import MARKS
from tariffs.engine.messages import Refused
from tariffs.wording.words import say

from .reading import FleetReader, Matching, Survey, Vocabulary, open_table
from .results import hidden_rows_notice
from .stating import Misstated, Statements, split_pair


def add_reading_arguments(parser: CommandParser) -> None:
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


@contextmanager
def speaking_as_asked(options: dict[str, Any]) -> Iterator[None]:
    """In the language of the options, and with each refusal as the command's own error."""
    with translation.override(options["language"]):
        try:
            yield
        except Refused as refused:
            raise CommandError(say(refused.refusal.message)) from refused
        except (Misstated, NotAllowed) as fault:
            raise CommandError(str(fault)) from fault
        except FileProblem as problem:
            raise CommandError(f"{options['file']}: {problem}") from problem


def read_as_stated(vocabulary: Vocabulary, options: dict[str, Any]) -> tuple[Survey, FleetReader]:
    mapped = [split_pair(text, at_last=True)[0] for text in options["map"]]
    table, sheets = open_table(options["file"], vocabulary, mapped, options["sheet"])
    survey = Survey.of(table, sheets)
    return survey, FleetReader(table, vocabulary, _stated_matching(survey, vocabulary, options))


def reading_notes(survey: Survey, reader: FleetReader) -> list[str]:
    """Whatever was not plain from the file: a match made by a synonym could be wrong."""
    matching = reader.sources.matching
    notes = []
    pairs = list(zip(survey.headers, matching.columns, strict=True))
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
    return notes


def _stated_matching(survey: Survey, vocabulary: Vocabulary, options: dict[str, Any]) -> Matching:
    matching = Matching([], decimal_mark=options["decimal_mark"], date_order=options["date_order"])
    statements = Statements(survey, vocabulary, matching)
    statements.set_values(options["set"])
    statements.map_columns(options["map"])
    statements.state_units(options["unit"])
    statements.confirm(options["confirm"])
    statements.translate(options["translate"])
    return matching
