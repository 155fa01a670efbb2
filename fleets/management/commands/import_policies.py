import io
import sys
from typing import Any

from django.core.files import File
from django.core.management.base import BaseCommand, CommandError, CommandParser
from django.utils.translation import gettext as _

from accounts.models import Insurer
from common.acts import act
from common.language import show_number
from fleets.acts import delete_fleet
from fleets.books.acts import begin_import, store_for_checking
from fleets.books.report import Report
from fleets.books.vocabulary import BookVocabulary, require_columns
from fleets.locks import fleet_lock
from fleets.models import FleetFile, Stage
from fleets.retrying import retried
from fleets.shell import add_reading_arguments, read_as_stated, reading_notes, speaking_as_asked
from fleets.tasks import run_to_its_end, start_run
from tariffs.catalogue import Catalogue


class Command(BaseCommand):
    help = "Import an insurer's policies in force from a CSV file or a workbook, as they were sold."
    requires_system_checks: list[str] = []

    def add_arguments(self, parser: CommandParser) -> None:
        add_reading_arguments(parser)
        parser.add_argument("--insurer", metavar="CODE", required=True, help="the insurer's code")
        parser.add_argument("--dry-run", action="store_true", help="say what would happen, and import nothing")

    def handle(self, *args: Any, **options: Any) -> None:
        if isinstance(sys.stdout, io.TextIOWrapper):
            sys.stdout.reconfigure(errors="backslashreplace")
        with speaking_as_asked(options):
            book = self._stored(options)
            run_to_its_end(book)
            if book.stage == Stage.UNREADABLE:
                raise CommandError(book.problem)
            if book.stage == Stage.CHECKED and not options["dry_run"]:
                self._finish_earlier(book)
                retried(lambda: begin_import(book, None, book.run, queued=False))
                run_to_its_end(book)
            self._print(book)
            if options["dry_run"]:
                retried(lambda: delete_fleet(book))

    def _stored(self, options: dict[str, Any]) -> FleetFile:
        insurer = Insurer.objects.filter(code=options["insurer"].upper()).first()
        if insurer is None:
            raise CommandError(_("There is no insurer with the code “%(code)s”.") % {"code": options["insurer"]})
        timeline = Catalogue().timeline(options["tariff"])
        vocabulary = BookVocabulary.of(timeline)
        survey, reader = read_as_stated(vocabulary, options)
        for note in reading_notes(survey, reader) if options["verbosity"] or reader.unconfirmed else ():
            self.stderr.write(note, str)
        matching = reader.sources.matching
        require_columns(matching, vocabulary)
        if reader.unconfirmed:
            raise CommandError(_("Nothing was imported. State the units, or confirm the figures."))
        with options["file"].open("rb") as content:
            file = File(content, options["file"].name)
            return retried(lambda: store_for_checking(file, timeline.decree, insurer, survey, matching))

    def _finish_earlier(self, book: FleetFile) -> None:
        """An import that a crash cut short has told nobody yet of what it entered."""
        unfinished = FleetFile.objects.filter(insurer=book.insurer, decree=book.decree, stage=Stage.IMPORTING, by=None)
        for earlier in unfinished.order_by("pk"):
            if (earlier.stalled or earlier.digest == book.digest) and retried(lambda: _take_over(earlier)):  # noqa: B023
                self.stdout.write(_("Finishing the earlier import of %(name)s first.") % {"name": earlier.name})
                run_to_its_end(earlier)
                self._print(earlier)

    def _print(self, book: FleetFile) -> None:
        if book.busy:
            self.stdout.write(
                _("Another process has taken this work over: %(page)s") % {"page": book.get_absolute_url()}
            )
            return
        report = Report(book)
        for row in report.rows().exclude(message="", kinds="").iterator(2000):
            named = filter(None, [f"{_('Row')} {row.row}", row.own_number, row.label, report.outcome_of(row)])
            self.stdout.write(f"{' · '.join(named)}: {' '.join(report.remarks_on(row))}")
        self.stdout.write(f"{book.name} · {book.insurer} · {book.decree.code}")
        counts = {_("Rows"): book.row_count or 0, _("Imported"): 0} | {tab.label: tab.rows for tab in report.outcomes}
        counts |= {_("Reported"): book.counts["reported"]} | {f"  {tab.label}": tab.rows for tab in report.findings}
        for label, count in counts.items():
            self.stdout.write(f"{label}: {show_number(count)}")
        if report.premiums:
            self.stdout.write(f"{_('Sum of the premiums')}: {report.premiums}")
        if book.problem:
            raise CommandError(book.problem)


def _take_over(book: FleetFile) -> bool:
    with act(fleet_lock(book.batch)):
        book.refresh_from_db()
        if book.stage == Stage.IMPORTING:
            start_run(book, queued=False)
    return book.stage == Stage.IMPORTING
