"""What a decree requires a policy to record. The pages ask for it; a policy issued without it is flagged."""

from collections.abc import Mapping

from django.utils.translation import gettext as _

from common.acts import NotAllowed
from common.language import pick
from quotes.insured import ALL_DETAILS, Insured, normalised
from quotes.replay import Rules

from ..identity.details import OWNER, PARTIES
from .state import PolicyTimeline, Span


def parties_asked(rules: Rules) -> tuple[str, ...]:
    return tuple(name for name in PARTIES if not (name in OWNER and rules.one("holder_is_owner")))


def details_required(rules: Rules) -> tuple[str, ...]:
    return ("holder_name", "holder_id", *(("holder_address",) if rules.one("holder_address") else ()))


def missing_details(rules: Rules, insured: Insured, particulars: Mapping[str, str]) -> dict[str, str]:
    """Each one's label, by the key that would give it."""
    missing = {name: str(ALL_DETAILS[name][0]) for name in details_required(rules) if not getattr(insured, name)}
    for each in rules.particulars:
        if each.required and not normalised(particulars.get(each.code, "")):
            missing[f"particulars.{each.code}"] = pick(each.label, each.code)
    if (rule := rules.one("holder_is_owner")) and normalised(insured.owner_id) not in ("", insured.holder_key):
        missing["owner_id"] = pick(rule.label, rule.code)
    return missing


def require_complete(rules: Rules, insured: Insured, particulars: Mapping[str, str]) -> None:
    if missing := missing_details(rules, insured, particulars):
        raise NotAllowed(_("The decree requires: %(details)s.") % {"details": "; ".join(missing.values())})


def first_incomplete(timeline: PolicyTimeline) -> tuple[Span, dict[str, str]] | None:
    """Of the latest term's spans, the first that lacks something, and what it lacks."""
    for span in (span for span in timeline.spans if span.term == timeline.terms[-1] and not span.route):
        if missing := missing_details(Rules(span.quote), span.insured, span.particulars):
            return span, missing
    return None
