from argparse import ArgumentParser
from typing import Any

from django.conf import settings
from django.core.management import call_command
from django.core.management.base import BaseCommand

from config.translations import compile_translations
from operations.locks import changing_schema
from operations.schema import applied_migrations, require_known
from policies.documents.signing import current_key
from policies.models import Flag, FlagKind
from tariffs.corrections.conflicts import conflicts_of
from tariffs.corrections.offering import offer_corrections
from tariffs.shipped import install_shipped


class Command(BaseCommand):
    help = "Prepare TARIFARIO_HOME: the database, the shipped tariffs and a signing key. It is safe to repeat."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument(
            "--offer-again", action="store_true", help="offer a tariff's corrections again if their draft was discarded"
        )

    def handle(self, *args: Any, **options: Any) -> None:
        compile_translations(settings.BASE_DIR / "locale")
        with changing_schema():
            require_known(applied_migrations(), "The database")
            call_command("migrate", verbosity=0, interactive=False)
            for decree in install_shipped():
                self.stdout.write(f"Installed the tariff {decree.code}.")
            for offer in offer_corrections(options.get("offer_again", False)):
                self.stdout.write(f"Corrections await review in the workbench, in the draft {offer.draft}.")
                for conflict in conflicts_of(offer):
                    self.stdout.write(f"  Conflict, where the authority's change is kept: {conflict.where}")
            current_key()
        if wrong := Flag.objects.filter(kind=FlagKind.MISBOOKED, undone=False).count():
            self.stdout.write(f"Wrong bookings of an earlier release to settle: {wrong}. See Policies → Flagged acts.")
