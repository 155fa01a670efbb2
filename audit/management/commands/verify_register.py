import argparse
import re
from itertools import chain
from typing import Any

from django.core.management.base import BaseCommand, CommandError
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from audit.checks import Tally, verify_register
from audit.checks.chain import check_head


def _head(text: str) -> tuple[int, str]:
    if not (found := re.fullmatch(r"([0-9]{1,18}):([0-9a-f]{64})", text.strip())):
        raise argparse.ArgumentTypeError(
            _("Give it as an earlier run printed it: a number, a colon and 64 characters.")
        )
    return int(found[1]), found[2]


class Command(BaseCommand):
    help = "Check the log's chain, the documents, the numbering and every stored price. It names whatever differs."

    def add_arguments(self, parser: argparse.ArgumentParser) -> None:
        parser.add_argument("--head", type=_head, help="a head that an earlier run printed, kept outside the database")

    def handle(self, *args: Any, head: tuple[int, str] | None, **options: Any) -> None:
        tally, count = Tally(), 0
        for fault in chain(verify_register(tally), check_head(*head) if head else ()):
            self.stdout.write(str(fault))
            count += 1
        checked = _("Checked: log entries %(entries)s, quotes %(quotes)s, policies %(policies)s, PDFs %(pdfs)s.")
        self.stdout.write(checked % vars(tally))
        if count:
            raise CommandError(ngettext("%(count)s fault found.", "%(count)s faults found.", count) % {"count": count})
        self.stdout.write(_("The register is sound. Its head is %(head)s") % {"head": tally.head})
