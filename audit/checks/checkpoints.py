"""The log against signed checkpoints: those in the database, and copies that were kept elsewhere."""

from collections.abc import Iterable, Iterator

from django.utils.translation import gettext as _

from accounts.models import AuditEntry
from policies.models import SigningKey

from ..checkpoints import Published
from ..models import Checkpoint
from .base import Fault, Tally


def check_checkpoints(tally: Tally) -> Iterator[Fault]:
    """The chain's own check proves that a digest which is still in the log covers the same entries as ever."""
    keys = set(SigningKey.objects.values_list("fingerprint", flat=True))
    sought: dict[str, Published] = {}
    for checkpoint in dict.fromkeys([*_stored(), *tally.kept_checkpoints]):
        signer = checkpoint.signer()
        if signer is None or not checkpoint.digest:
            yield _fault(checkpoint, _("Its signature does not match what it says."))
            continue
        if signer not in keys:
            yield _fault(checkpoint, _("It was signed with a key that this installation does not have."))
        sought[checkpoint.digest] = checkpoint
    for digest in AuditEntry.objects.order_by().values_list("digest", flat=True).iterator(10_000) if sought else ():
        sought.pop(digest, None)
    for checkpoint in sought.values():
        yield _fault(checkpoint, _("The log no longer holds what it signed: entries were rewritten or removed."))


def _stored() -> Iterable[Published]:
    certificates = dict(SigningKey.objects.values_list("pk", "certificates"))
    rows = Checkpoint.objects.order_by("sequence").values_list("statement", "signature", "key")
    return (Published(statement, signature, certificates.get(key, "")) for statement, signature, key in rows.iterator())


def _fault(checkpoint: Published, cause: str) -> Fault:
    return Fault(_("Checkpoint of %(moment)s") % {"moment": checkpoint.made_at or "?"}, cause)
