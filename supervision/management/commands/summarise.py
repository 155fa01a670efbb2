from typing import Any

from django.core.management.base import BaseCommand, CommandParser

from policies.history.line_totals import recount
from supervision.summary.folding import catch_up, rebuild


class Command(BaseCommand):
    help = "Bring the summary behind the reports up to the register. Reports and the worker also do so by themselves."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("--rebuild", action="store_true", help="work the summary and the lines' totals out again")

    def handle(self, *args: Any, **options: Any) -> None:
        if options["rebuild"]:
            recount()
            rebuild()
        else:
            catch_up()
        self.stdout.write("The summary is up to date.")
