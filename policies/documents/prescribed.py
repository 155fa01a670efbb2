"""The documents that are printed when asked for: a cover note, a claim form and a joint declaration."""

from django.utils.translation import gettext as _

from accounts.locks import insurers_act
from accounts.models import User
from common.acts import NotAllowed
from common.language import show_money
from quotes.replay import cited, corrected_rules
from tariffs.engine.arithmetic import ZERO

from ..claims.events import require_standing
from ..claims.state import facts_asked
from ..claims.wording import fact_words
from ..models import Claim, Cover, Document, DocumentKind, Policy
from ..money.prices import converted
from . import contents
from .content_types import AccidentReport, JointDeclaration
from .issuing import issue_document

# What the insured declares. The rest of a claim's facts are the insurer's own findings.
_DECLARED = (
    *("occurred_on", "occurred_at", "known_on", "notified_on", "description"),
    *("injuries", "state_vehicle", "intoxication", "official_report"),
)


def has_cover_note(cover: Cover) -> bool:
    return any(rule.subject == "cover_note" for rule in corrected_rules(cover.quote).all("document"))


@insurers_act
def issue_cover_note(policy: Policy, by: User) -> Document:
    policy.refresh_from_db()
    today = policy.jurisdiction.today()
    cover = policy.cover_on(today)
    if not has_cover_note(cover):
        raise NotAllowed(_("This tariff prescribes no provisional cover note."))
    if cover.days <= 0 or cover.until < today:
        raise NotAllowed(_("The policy gives no cover from today on."))
    return issue_document(DocumentKind.COVER_NOTE, cover, lambda: contents.cover_note(cover), by)


def _about(claim: Claim) -> AccidentReport:
    rules = corrected_rules(claim.cover.quote)
    names = [name for name in _DECLARED if name in ("occurred_on", *facts_asked(rules))]
    return {
        **contents.heading(claim.cover),
        "claim": claim.number,
        "rows": [list(fact_words(name, getattr(claim, name), rules)) for name in names],
        "parties": [[each.name, each.identity, each.contact] for each in claim.standing_third_parties],
    }


@insurers_act
def issue_claim_form(claim: Claim, by: User) -> Document:
    require_standing(claim)
    return issue_document(DocumentKind.CLAIM_FORM, claim.cover, lambda: _about(claim), by)


@insurers_act
def issue_joint_declaration(claim: Claim, by: User) -> Document:
    require_standing(claim)
    rules = corrected_rules(claim.cover.quote)
    cover = claim.cover
    cap = rules.one("joint_declaration_cap")
    if cap is None:
        raise NotAllowed(_("This tariff has no joint declaration."))
    if claim.bars_joint_declaration:
        message = _("A joint declaration is barred by injuries, a State vehicle or intoxication (%(source)s).")
        raise NotAllowed(message % {"source": cap.source})

    def write() -> JointDeclaration:
        most = converted(rules.figure_of(cap) or ZERO, cover.term, cover.quote)
        return {**_about(claim), "cap": cited(cap), "most": show_money(most, claim.currency)}

    return issue_document(DocumentKind.JOINT_FORM, cover, write, by)
