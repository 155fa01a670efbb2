from argparse import ArgumentParser
from typing import Any

from django.conf import settings
from django.core.management import call_command
from django.core.management.base import BaseCommand, CommandError
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from common.acts import act
from config.translations import compile_translations
from operations.locks import changing_schema
from operations.schema import applied_migrations, require_known
from policies.documents.signing import current_key
from policies.models import Flag, FlagKind
from quotes.in_use import has_business
from tariffs.corrections.conflicts import conflicts_of
from tariffs.corrections.offering import offer_corrections
from tariffs.models import Decree, OfferedCorrection
from tariffs.publishing.hiding import set_hidden
from tariffs.shipping.shipped import awaiting_acceptance, choose_shipped, install_shipped, shipped_by_code

NONE = "none"
REASON = gettext_noop("The operator chose the shipped tariffs with setup --only.")


def _chosen_codes(words: list[str]) -> set[str]:
    codes = {code for word in words for code in word.lower().replace(",", " ").split()}
    if codes == {NONE}:
        return set()
    shipped = shipped_by_code()
    if unknown := sorted(codes - shipped.keys()):
        refusal = _("No shipped tariff has the code %(code)s. Give some of %(codes)s, or %(none)s alone.")
        raise CommandError(refusal % {"code": unknown[0], "codes": ", ".join(shipped), "none": NONE})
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
            require_known(applied_migrations(), _("The database"))
            call_command("migrate", verbosity=0, interactive=False)
            if chosen is not None:
                self._choose(chosen)
            for decree in install_shipped():
                self.stdout.write(_("Installed the tariff %(code)s.") % {"code": decree.code})
            for version in awaiting_acceptance().filter(decree__hidden=False):
                waiting = _("The tariff %(code)s goes live once an approver has published it.")
                self.stdout.write(waiting % {"code": version.decree.code})
            for offer in offer_corrections(options.get("offer_again", False)):
                self._report(offer)
            current_key()
        if wrong := Flag.objects.filter(kind=FlagKind.MISBOOKED, undone=False).count():
            to_settle = _("Wrong bookings of an earlier release to settle: %(count)s. See Policies → Flagged acts.")
            self.stdout.write(to_settle % {"count": wrong})

    def _report(self, offer: OfferedCorrection) -> None:
        offered = _("Corrections await review in the workbench, in the draft %(draft)s.")
        self.stdout.write(offered % {"draft": offer.draft})
        for conflict in conflicts_of(offer):
            kept = _("Conflict, where the authority's change is kept: %(where)s") % {"where": conflict.where}
            self.stdout.write(f"  {kept}")

    @act()
    def _choose(self, codes: set[str]) -> None:
        """A tariff is never removed. One that was installed before is hidden, unless somebody is using it."""
        choose_shipped(codes)
        installed = Decree.objects.filter(code__in=shipped_by_code())
        for decree in installed.filter(code__in=codes, hidden=True):
            set_hidden(decree, False, _(REASON), None)
            self.stdout.write(_("The tariff %(code)s is shown again.") % {"code": decree.code})
        others = installed.filter(hidden=False).exclude(code__in=codes)
        for decree in others.exclude(has_business()):
            set_hidden(decree, True, _(REASON), None)
            self.stdout.write(
                _("The tariff %(code)s was already installed, and is now hidden.") % {"code": decree.code}
            )
        for decree in others.filter(has_business()):
            self.stdout.write(
                _("The tariff %(code)s has quotes, so it stays. An approver can hide it.") % {"code": decree.code}
            )
