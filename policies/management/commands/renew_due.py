from datetime import timedelta
from typing import Any

from django.core.management.base import BaseCommand, CommandError, CommandParser

from accounts.models import Jurisdiction
from policies.models import Policy
from policies.renewing import renew_due

MOST_DAYS_AHEAD = 27


class Command(BaseCommand):
    help = "Renew the policies that renew by themselves and whose last day has come. It is safe to run twice."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("--days", type=int, default=0, help="also renew those that end within this many days")

    def handle(self, *args: Any, days: int, **options: Any) -> None:
        if not 0 <= days <= MOST_DAYS_AHEAD:
            raise CommandError(
                f"--days is from 0 to {MOST_DAYS_AHEAD}: until a month before, notice can still be given."
            )
        renewed = refused = 0
        for jurisdiction in Jurisdiction.objects.all():
            by_day = jurisdiction.today() + timedelta(days=days)
            for policy, refusal in renew_due(Policy.objects.filter(jurisdiction=jurisdiction), by_day):
                self.stdout.write(
                    f"{policy} not renewed: {refusal}" if refusal else f"{policy} renewed until {policy.until}"
                )
                renewed, refused = renewed + (refusal is None), refused + (refusal is not None)
        self.stdout.write(f"{renewed} renewed, {refused} not renewed.")
