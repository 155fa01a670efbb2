from typing import Any

from django.core.management.base import BaseCommand
from django.utils.translation import gettext as _

from accounts.models import Jurisdiction
from policies.identity.duplicates import compare_batch
from policies.models import Likeness


class Command(BaseCommand):
    help = "Compare every new number of a party or an object, for the page of likely duplicates. It is safe to repeat."

    def handle(self, *args: Any, **options: Any) -> None:
        compared = sum(iter(lambda: compare_batch(Jurisdiction.objects.all()), 0))
        figures = {"compared": compared, "pairs": Likeness.objects.filter(apart=False).count()}
        self.stdout.write(_("Numbers compared: %(compared)s. Likely duplicates: %(pairs)s.") % figures)
