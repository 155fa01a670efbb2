import io
import sys
from pathlib import Path
from typing import Any

from django.conf import settings
from django.core.management.base import BaseCommand, CommandError, CommandParser
from django.utils import translation
from django.utils.translation import gettext as _

from common.acts import NotAllowed
from common.language import show_number
from enforcement.registers.checking import RegisterCheck
from enforcement.registers.outcomes import APART, UNINSURED
from enforcement.registers.reading import VehicleTable
from fleets.collecting import collecting_seldom
from quotes.insured import IDENTIFIERS
from spreadsheets import FileProblem
from spreadsheets.writing import csv_chunks
from tariffs.catalogue import Catalogue
from tariffs.engine.messages import Refused
from tariffs.engine.term import read_date
from tariffs.wording.words import say


class Command(BaseCommand):
    help = "Print, as UTF-8 CSV, the rows of a register of vehicles that have no cover on a day."
    requires_system_checks: list[str] = []

    def add_arguments(self, parser: CommandParser) -> None:
        add = parser.add_argument
        add("file", metavar="FILE", type=Path)
        add("--tariff", metavar="CODE", required=True, help="the decree's code")
        add("--date", metavar="YYYY-MM-DD", help="the day to check (default: today, in the tariff's jurisdiction)")
        kinds = ", ".join(IDENTIFIERS)
        add("--map", metavar="HEADER=KIND", action="append", default=[], help=f"{kinds}, or HEADER= for none")
        add("--sheet", metavar="NAME", default="", help="the sheet to read (default: the one that matches best)")
        add("--apart", action="store_true", help="print instead the rows that were counted apart, and why")
        add("--language", choices=list(dict(settings.LANGUAGES)), default="en", help="language of the messages")

    def handle(self, *args: Any, **options: Any) -> None:
        with translation.override(options["language"]), collecting_seldom():
            try:
                check = _checked(options)
            except Refused as refused:
                raise CommandError(say(refused.refusal.message)) from refused
            except (FileProblem, NotAllowed) as problem:
                raise CommandError(f"{options['file']}: {problem}") from problem
            if isinstance(sys.stdout, io.TextIOWrapper):
                sys.stdout.reconfigure(encoding="utf-8", newline="")
            for text in csv_chunks(check.listed(APART if options["apart"] else UNINSURED)):
                self.stdout.write(text, ending="")
            for note in _summary(check, is_brief=not options["verbosity"]):
                self.stderr.write(note, str)


def _chosen(pairs: list[str]) -> dict[str, str]:
    chosen = {}
    for pair in pairs:
        heading, sign, kind = pair.rpartition("=")
        if not sign or kind not in ("", *IDENTIFIERS):
            raise CommandError(f"--map takes HEADER=KIND, where KIND is one of {', '.join(IDENTIFIERS)}: “{pair}”.")
        chosen[heading] = kind
    return chosen


def _checked(options: dict[str, Any]) -> RegisterCheck:
    timeline = Catalogue().timeline(options["tariff"])
    day = timeline.today() if options["date"] is None else read_date(str(options["date"]), "date")
    table = VehicleTable(Path(options["file"]), timeline, options["sheet"], _chosen(options["map"]))
    if not table.columns:
        message = _("No column was found with plates, chassis or ship's numbers. Say which it is.")
        raise FileProblem(f'{message} (--map "HEADER=plate")')
    check = RegisterCheck(table, day)
    check.run()
    return check


def _summary(check: RegisterCheck, is_brief: bool) -> list[str]:
    """Warnings are given however quiet the command is told to be."""
    tally = check.tally
    notes = []
    if not is_brief:
        matched = [f"{check.table.headers[index]}={kind}" for index, kind in check.table.columns.items()]
        notes.append(_("Matched: %(columns)s.") % {"columns": ", ".join(matched)})
        share = "—" if tally.percent_insured is None else show_number(tally.percent_insured)
        message = _("On %(day)s, insured: %(insured)s (%(share)s%%). With no cover: %(uninsured)s.")
        notes.append(message % {"day": check.day, "share": share, **tally._asdict()})
    if tally.unreadable or check.skipped:
        message = _("Counted apart, with no readable number: %(unreadable)s. Headings, totals and notes: %(skipped)s.")
        notes.append(f"{message % {'unreadable': tally.unreadable, 'skipped': check.skipped}} (--apart)")
    return [*notes, *check.notes()]
