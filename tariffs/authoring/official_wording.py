"""Gives a draft's clauses their official wording."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import count

from django.utils.translation import gettext as _

from accounts.models import User
from common.acts import act

from ..models import Clause, TariffVersion
from ..storage import POSITION_STEP, spec_from_rows
from .diff import compare
from .drafts import record_change, require_draft

# In place of a clause's code, which cannot hold this sign.
NEW = "+"


@dataclass(frozen=True)
class Wording:
    clause: str
    source: str
    title: str
    text: str


@act()
def save_wording(draft: TariffVersion, wordings: Sequence[Wording], by: User | None) -> int:
    require_draft(draft, by)
    before = spec_from_rows(draft)
    clauses = {clause.code: clause for clause in Clause.objects.filter(version=draft)}
    for wording in wordings:
        clause = clauses.get(wording.clause) or _new_clause(draft, wording, clauses)
        clause.official = wording.text.replace("\r\n", "\n")
        clause.save()
        clauses[clause.code] = clause
    record_change(draft, by, _("Official wording imported"), compare(before, spec_from_rows(draft)).for_log(), "")
    return len(wordings)


def _new_clause(draft: TariffVersion, wording: Wording, clauses: dict[str, Clause]) -> Clause:
    return Clause(
        version=draft,
        code=next(code for number in count(1) if (code := f"clause_{number}") not in clauses),
        position=max((clause.position for clause in clauses.values()), default=0) + POSITION_STEP,
        label={draft.decree.jurisdiction.language: wording.title[:200] or wording.source},
        source=wording.source,
    )
