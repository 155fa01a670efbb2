from datetime import timedelta
from typing import Any

from django.core.management.base import BaseCommand, CommandError, CommandParser
from django.utils.translation import gettext as _

from accounts.models import Jurisdiction
from policies.models import Policy
from policies.timeline.due import renew_due
from policies.timeline.opening import NotNow

MOST_DAYS_AHEAD = 27


class Command(BaseCommand):
    help = "Renew the policies that renew by themselves and whose last day has come. It is safe to run twice."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("--days", type=int, default=0, help="also renew those that end within this many days")

    def handle(self, *args: Any, days: int, **options: Any) -> None:
        if not 0 <= days <= MOST_DAYS_AHEAD:
            message = _("--days is from 0 to %(limit)s: until a month before, notice can still be given.")
            raise CommandError(message % {"limit": MOST_DAYS_AHEAD})
        renewed = refused = 0
        was_busy = False
        for jurisdiction in Jurisdiction.objects.all():
            by_day = jurisdiction.today() + timedelta(days=days)
            for policy, refusal in renew_due(Policy.objects.filter(jurisdiction=jurisdiction), by_day):
                line = _("%(policy)s not renewed: %(why)s") if refusal else _("%(policy)s renewed until %(day)s")
                self.stdout.write(line % {"policy": policy, "why": refusal, "day": policy.until})
                renewed = renewed + (refusal is None)
                refused = refused + (refusal is not None)
                was_busy |= isinstance(refusal, NotNow)
        self.stdout.write(_("%(renewed)s renewed, %(refused)s not renewed.") % {"renewed": renewed, "refused": refused})
        if was_busy:
            raise CommandError(_("The register was too busy for some of them. Run this again."))
