from typing import Any

from django.conf import settings
from django.core.management.base import BaseCommand, CommandError, CommandParser
from django.utils.translation import gettext as _

from common.acts import NotAllowed
from common.language import show_number
from demo.market import SMALL, make_market
from demo.people import make_demo_accounts, passwords_file
from tariffs.shipping.shipped import install_example_index_values

_REPORTED_EVERY = 10_000


class Command(BaseCommand):
    help = "Add an invented, labelled market, and print the demo's accounts. It is safe to repeat."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument(
            "--policies", type=int, default=SMALL, help="how many the demo should hold; 0 makes only the accounts"
        )
        parser.add_argument("--seed", type=int, default=1, help="the same seed on the same day gives the same market")

    def handle(self, *args: Any, policies: int, seed: int, **options: Any) -> None:
        if settings.PRODUCTION:
            raise CommandError(_("Production takes no demo data: what enters the register cannot be taken out."))
        if policies < 0:
            raise CommandError(_("--policies takes a number from 0 up."))
        try:
            make_demo_accounts()
            install_example_index_values()
            make_market(policies, seed, self.report)
        except NotAllowed as refusal:
            raise CommandError(str(refusal)) from None
        self.stdout.write(_("Demo accounts:"))
        self.stdout.write(passwords_file().read_text())

    def report(self, copied: int) -> None:
        if copied % _REPORTED_EVERY == 0:
            self.stdout.write(_("%(count)s policies added.") % {"count": show_number(copied)})
            self.stdout.flush()
