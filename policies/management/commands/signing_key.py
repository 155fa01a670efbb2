import os
from pathlib import Path
from typing import Any

from django.core.management.base import BaseCommand, CommandError, CommandParser
from django.utils.translation import gettext as _

from accounts.models import Jurisdiction
from common.acts import NotAllowed
from policies.documents.key_expiry import expiry_warnings
from policies.documents.signing import generate_key, import_key, set_trust
from policies.models import SigningKey

LARGEST_FILE = 1_000_000


def _key_with(fingerprint: str) -> SigningKey:
    key = SigningKey.objects.filter(fingerprint=fingerprint.strip().lower()).first()
    if key is None:
        raise CommandError(_("No key has that fingerprint. Copy all 64 characters from the list of keys."))
    return key


class Command(BaseCommand):
    help = "List the keys that sign documents, or add the one that signs from now on."

    def add_arguments(self, parser: CommandParser) -> None:
        new = parser.add_mutually_exclusive_group()
        new.add_argument("--generate", action="store_true", help="generate a P-256 key")
        new.add_argument("--pkcs12", type=Path, help="install this file's key; its password is in SIGNING_KEY_PASSWORD")
        new.add_argument("--distrust", metavar="FINGERPRINT", help="stop publishing an earlier key, after a leak")
        new.add_argument("--trust", metavar="FINGERPRINT", help="publish a distrusted key again")
        parser.add_argument("--jurisdiction", help="the code of the one jurisdiction that the new key signs for")

    def handle(self, *args: Any, generate: bool, pkcs12: Path | None, jurisdiction: str | None, **options: Any) -> None:
        place = Jurisdiction.objects.filter(code=jurisdiction).first()
        if jurisdiction and place is None:
            raise CommandError(_("There is no jurisdiction “%(code)s”.") % {"code": jurisdiction})
        try:
            if generate:
                generate_key(place)
            elif pkcs12:
                with pkcs12.open("rb") as stream:
                    import_key(stream.read(LARGEST_FILE), os.environ.get("SIGNING_KEY_PASSWORD", ""), place)
            elif fingerprint := options.get("distrust") or options.get("trust"):
                set_trust(_key_with(fingerprint), is_trusted=bool(options.get("trust")))
        except (NotAllowed, OSError) as problem:
            raise CommandError(problem) from None
        for key in SigningKey.objects.select_related("jurisdiction", "distrust"):
            signs_for = key.jurisdiction.code if key.jurisdiction else "*"
            remark = f" ({_('distrusted')})" if hasattr(key, "distrust") else ""
            self.stdout.write(f"{key.added_at:%Y-%m-%d} {signs_for} {key.fingerprint} {key.subject}{remark}")
        for warning in expiry_warnings():
            self.stderr.write(warning)
