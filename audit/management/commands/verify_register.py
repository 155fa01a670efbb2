import argparse
import re
from itertools import chain
from pathlib import Path
from typing import Any

from django.core.management.base import BaseCommand, CommandError
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from audit.checkpoints import Published, read_kept
from audit.checks import Tally, verify_register
from audit.checks.chain import check_head


def _head(text: str) -> tuple[int, str]:
    if not (found := re.fullmatch(r"([0-9]{1,18}):([0-9a-f]{64})", text.strip())):
        raise argparse.ArgumentTypeError(
            _("Give it as an earlier run printed it: a number, a colon and 64 characters.")
        )
    return int(found[1]), found[2]


def _kept_in(path: str) -> list[Published]:
    try:
        return read_kept(Path(path).read_bytes())
    except OSError as error:
        raise CommandError(f"{path}: {error.strerror}") from None
    except (ValueError, RecursionError):
        message = _("%(file)s has to hold checkpoints as the site publishes them, and nothing else.")
        raise CommandError(message % {"file": path}) from None


class Command(BaseCommand):
    help = "Check the log's chain, the documents, the numbering and every stored price. It names whatever differs."

    def add_arguments(self, parser: argparse.ArgumentParser) -> None:
        parser.add_argument("--head", type=_head, help="a head that an earlier run printed, kept outside the database")
        parser.add_argument(
            "--checkpoint", action="append", metavar="FILE", help="signed checkpoints that were kept elsewhere"
        )

    def handle(self, *args: Any, head: tuple[int, str] | None, **options: Any) -> None:
        kept = [checkpoint for path in options.get("checkpoint") or () for checkpoint in _kept_in(path)]
        tally = Tally(kept_checkpoints=kept)
        count = 0
        for fault in chain(verify_register(tally), check_head(*head) if head else ()):
            self.stdout.write(str(fault))
            count += 1
        checked = _("Checked: log entries %(entries)s, quotes %(quotes)s, policies %(policies)s, PDFs %(pdfs)s.")
        self.stdout.write(checked % vars(tally))
        if tally.waiting:
            waiting = _("Also checked: entries that await their place in the chain, %(waiting)s.")
            self.stdout.write(waiting % vars(tally))
        if count:
            raise CommandError(ngettext("%(count)s fault found.", "%(count)s faults found.", count) % {"count": count})
        if kept:
            latest = max(checkpoint.made_at for checkpoint in kept)
            self.stdout.write(_("Nothing logged up to the checkpoint of %(moment)s has changed.") % {"moment": latest})
        self.stdout.write(_("The register is sound. Its head is %(head)s") % {"head": tally.head})
