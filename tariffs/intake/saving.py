"""Saves the confirmed tables of a gazette into a draft."""

from datetime import date
from decimal import Decimal

from babel.numbers import get_currency_precision
from django.core.files.base import ContentFile
from django.utils.translation import gettext as _

from accounts.models import User
from audit import log
from common.acts import NotAllowed, act

from ..authoring.diff import compare
from ..authoring.drafts import record_change, require_draft
from ..engine import Spec
from ..engine.structure import size_problems
from ..models import Decree, TariffVersion
from ..publishing.versions import start_draft
from ..storage import spec_from_rows, write_spec
from ..wording.words import say
from .building import with_tables
from .found import Gazette
from .tables import is_held


def smallest_unit(currency: str) -> Decimal:
    return Decimal(1).scaleb(-get_currency_precision(currency))


@act()
def add_tables(draft: TariffVersion, gazette: Gazette, by: User | None) -> int:
    """Says how many were added. A table that the draft has already is not added again."""
    require_draft(draft, by)
    before = spec_from_rows(draft)
    confirmed = {number: table for number, table in enumerate(gazette.tables) if table.state == "confirmed"}
    chosen = {number: table for number, table in confirmed.items() if not is_held(table, before)}
    if not chosen:
        raise NotAllowed(_("The draft has these tables already.") if confirmed else _("Confirm at least one table."))
    after = with_tables(before, chosen, gazette.language)
    for problem in size_problems(after):
        raise NotAllowed(say(problem.message))
    write_spec(draft, after)
    record_change(draft, by, _("Tables read from the decree"), compare(before, after).for_log(), "")
    return len(chosen)


@act()
def enter_decree(decree: Decree, settings: Spec, valid_from: date, gazette: Gazette, by: User | None) -> TariffVersion:
    """Save a new decree, and give it a first draft with the gazette's tables."""
    if Decree.objects.filter(code=decree.code).exists():
        raise NotAllowed(_("There is already a decree with the code “%(code)s”.") % {"code": decree.code}, "code")
    decree.save()
    log.record(log.Action.DECREE_CHANGED, by, decree, reason=decree.reference)
    draft = start_draft(decree, settings, valid_from, decree.reference, by)
    add_tables(draft, gazette, by)
    return draft


def attach(draft: TariffVersion, gazette: Gazette, content: bytes) -> None:
    """So that the approver can read the tables' source. Pasted text is not attached."""
    if gazette.ending and not draft.attachment:
        draft.attachment.save(f"{draft.decree.code}{gazette.ending}", ContentFile(content))
