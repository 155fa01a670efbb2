from argparse import ArgumentParser
from typing import Any

from django.conf import settings
from django.core.management import call_command
from django.core.management.base import BaseCommand, CommandError

from common.acts import act
from config.translations import compile_translations
from operations.locks import changing_schema
from operations.schema import applied_migrations, require_known
from policies.documents.signing import current_key
from policies.models import Flag, FlagKind
from quotes.in_use import has_business
from tariffs.corrections.conflicts import conflicts_of
from tariffs.corrections.offering import offer_corrections
from tariffs.models import Decree
from tariffs.publishing.hiding import set_hidden
from tariffs.shipping.shipped import awaiting_acceptance, choose_shipped, install_shipped, shipped_by_code

NONE = "none"
REASON = "The operator chose the shipped tariffs with setup --only."


def _chosen_codes(words: list[str]) -> set[str]:
    codes = {code for word in words for code in word.lower().replace(",", " ").split()}
    if codes == {NONE}:
        return set()
    shipped = shipped_by_code()
    if unknown := sorted(codes - shipped.keys()):
        raise CommandError(
            f"No shipped tariff has the code {unknown[0]}. Give some of {', '.join(shipped)}, or {NONE} alone."
        )
    return codes


class Command(BaseCommand):
    help = "Prepare TARIFARIO_HOME: the database, the shipped tariffs and a signing key. It is safe to repeat."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument(
            "--only",
            nargs="*",
            action="extend",
            metavar="CODE",
            help=f"install only these shipped tariffs, or {NONE}, and remember the choice",
        )
        parser.add_argument(
            "--offer-again", action="store_true", help="offer a tariff's corrections again if their draft was discarded"
        )

    def handle(self, *args: Any, **options: Any) -> None:
        only = options.get("only")
        chosen = None if only is None else _chosen_codes(only)
        compile_translations(settings.BASE_DIR / "locale")
        with changing_schema():
            require_known(applied_migrations(), "The database")
            call_command("migrate", verbosity=0, interactive=False)
            if chosen is not None:
                self._choose(chosen)
            for decree in install_shipped():
                self.stdout.write(f"Installed the tariff {decree.code}.")
            for version in awaiting_acceptance().filter(decree__hidden=False):
                self.stdout.write(f"The tariff {version.decree.code} goes live once an approver has published it.")
            for offer in offer_corrections(options.get("offer_again", False)):
                self.stdout.write(f"Corrections await review in the workbench, in the draft {offer.draft}.")
                for conflict in conflicts_of(offer):
                    self.stdout.write(f"  Conflict, where the authority's change is kept: {conflict.where}")
            current_key()
        if wrong := Flag.objects.filter(kind=FlagKind.MISBOOKED, undone=False).count():
            self.stdout.write(f"Wrong bookings of an earlier release to settle: {wrong}. See Policies → Flagged acts.")

    @act()
    def _choose(self, codes: set[str]) -> None:
        """A tariff is never removed. One that was installed before is hidden, unless somebody is using it."""
        choose_shipped(codes)
        installed = Decree.objects.filter(code__in=shipped_by_code())
        for decree in installed.filter(code__in=codes, hidden=True):
            set_hidden(decree, False, REASON, None)
            self.stdout.write(f"The tariff {decree.code} is shown again.")
        others = installed.filter(hidden=False).exclude(code__in=codes)
        for decree in others.exclude(has_business()):
            set_hidden(decree, True, REASON, None)
            self.stdout.write(f"The tariff {decree.code} was already installed, and is now hidden.")
        for decree in others.filter(has_business()):
            self.stdout.write(f"The tariff {decree.code} has quotes, so it stays. An approver can hide it.")
