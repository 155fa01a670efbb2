"""Proves that the register is as it was written. Each check yields what differs, by name."""

from collections.abc import Iterator

from common.acts import snapshot

from .amounts import check_claims, check_line_totals
from .base import Fault, Tally
from .chain import check_log, check_triggers
from .checkpoints import check_checkpoints
from .declarations import check_declarations
from .files import check_attachments, check_pdfs, check_signing_keys
from .numbering import check_numbering
from .policies import check_policies
from .prices import check_quotes, check_versions

__all__ = ["Fault", "Tally", "verify_register"]

_CHECKS = (
    check_triggers,
    check_log,
    check_checkpoints,
    check_numbering,
    check_versions,
    check_quotes,
    check_policies,
    check_claims,
    check_declarations,
    check_line_totals,
    check_pdfs,
    check_signing_keys,
    check_attachments,
)


def verify_register(tally: Tally) -> Iterator[Fault]:
    with snapshot():
        for check in _CHECKS:
            yield from check(tally)
