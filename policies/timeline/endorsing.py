"""Changes to a policy. They may be entered in any order: each takes its place in the timeline by its first day."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from datetime import date
from decimal import Decimal
from typing import Any

from django.utils.translation import gettext as _

from accounts.calendar import Calendar
from accounts.locks import insurers_act
from accounts.models import User
from common.acts import NotAllowed
from common.period import Period
from quotes.insured import History, Insured, normalised
from quotes.models import Quote
from quotes.replay import Rules
from tariffs.catalogue import tariff_of
from tariffs.engine.arithmetic import plain
from tariffs.engine.jsontext import storable
from tariffs.engine.request import Request
from tariffs.engine.spec import Particular

from ..history.register import Register
from ..identity.details import NUMBERS, OBJECT, PARTIES, complete
from ..identity.numbers import Formats, nearly_alike
from ..models import Cover, Fact, FlagKind, Movement, MovementKind, Policy
from ..models.facts import ENDORSEMENTS as ENDORSEMENTS
from ..money.prices import Price
from .conditions import choose_a_day, require_within_limits
from .dossier import dossier_of
from .history_flags import flags_of_change, require_claims_keep_their_drivers
from .planning import Plan, new_fact, plan_fact
from .recording import record_plan
from .referrals import awaits_the_authority
from .state import PolicyTimeline, Span

# Nothing of the last owner or object carries over to the next.
REPLACED = {MovementKind.OWNER: PARTIES, MovementKind.OBJECT: OBJECT}
_NOTICE_RULES = {MovementKind.OWNER: "owner_notice", MovementKind.USE: "use_notice"}


@dataclass(frozen=True)
class Change:
    """An endorsement to make. `insured` holds all the details as they will stand.

    `risk` holds the request's category, further uses and answers, where they change.

    A correction has no first day of its own: `starts` is any day of the cover that is wrong.
    """

    kind: MovementKind
    starts: date
    insured: Insured
    risk: Request | None = None
    premium: Decimal | None = None
    notified_on: date | None = None
    particulars: Mapping[str, str] | None = None
    reason: str = ""


@dataclass(frozen=True)
class CoverChange:
    """What a change does to one cover. There are two when the policy is already renewed."""

    cover: Cover
    starts: date
    quote: Quote
    price: Price

    @property
    def days(self) -> int:
        return Period(self.starts, self.cover.term.until).days


def _span_changed(timeline: PolicyTimeline, change: Change) -> Span:
    if span := timeline.span_at(change.starts):
        return span
    policy = timeline.policy
    if policy.cancelled and change.starts > policy.until:
        raise NotAllowed(_("This policy is cancelled."))
    if change.starts in policy.period:
        raise NotAllowed(_("The policy gives no cover on that day."), "starts")
    raise choose_a_day(policy.starts, policy.until, "starts")


def _fact(timeline: PolicyTimeline, span: Span, change: Change, by: User) -> Fact:
    fact = new_fact(timeline, change.kind, span.term, change.starts, by, reason=change.reason)
    fact.changes = {
        name: text
        for name, text in vars(change.insured).items()
        if name in REPLACED.get(change.kind, ()) or text != span.details.get(name, "")
    }
    if particulars := _particulars_set(span, change):
        fact.details["particulars"] = particulars
    if change.kind == MovementKind.CORRECTION and change.risk is None:
        _aim_correction(timeline, span, fact)
        return fact
    require_within_limits(timeline.policy.jurisdiction, change.starts, "starts")
    if change.risk is not None:
        fact.details["risk"] = storable(dict(change.risk))
    if change.premium is not None:
        fact.details["premium"] = plain(change.premium)
    if change.kind == MovementKind.OBJECT and fact.starts == fact.recorded_on:
        fact.hour = timeline.policy.jurisdiction.hour_now()
    return fact


def _as_corrected(quote: Quote) -> list[Particular]:
    known = {each.code for each in quote.particulars}
    return [each for each in tariff_of(quote.version.as_corrected).spec.particulars if each.code in known]


def _particulars_set(span: Span, change: Change) -> dict[str, str]:
    """Those that it changes. A new holder leaves none of the last one's own, even if that one's are given later."""
    given = change.particulars
    is_new_holder = change.kind == MovementKind.OWNER and change.insured.holder_key != span.insured.holder_key
    personal = [each.code for each in _as_corrected(span.quote) if each.personal and is_new_holder]
    changes = {code: (given or {}).get(code, "") for code in personal}
    required = {each.code for each in _as_corrected(span.quote) if each.required}
    for code in [each.code for each in span.quote.particulars] if given is not None else []:
        # A sale or a change of use names only what it changes. The others give the whole list of optional ones.
        is_kept = code in required or change.kind in (MovementKind.OWNER, MovementKind.USE)
        kept = span.particulars.get(code, "") if is_kept else ""
        if code not in personal and (text := (given or {}).get(code, kept)) != span.particulars.get(code, ""):
            changes[code] = text
    return changes


def _aim_correction(timeline: PolicyTimeline, span: Span, fact: Fact) -> None:
    """It holds for the whole term. A mistyped number was never right, so that goes back to where it came in."""
    numbers = [name for name in NUMBERS if name in fact.changes]
    origins = [span.holder_from if name in PARTIES else span.object_from for name in numbers]
    first = min(
        [timeline.stages_of(span.term)[0].fact, *(timeline.facts[place - 1] for place in origins)],
        key=lambda each: each.starts,
    )
    fact.starts = first.starts
    fact.term = first.term
    fact.details["corrects"] = [span.holder_from, span.object_from]
    fact.details["particulars_from"] = {
        code: span.particulars_from.get(code, 0) for code in fact.details.get("particulars", ())
    }
    formerly = {name: span.details[name] for name in numbers if name in span.details}
    fact.details["formerly"] = {
        n: text for n, text in formerly.items() if normalised(text) != normalised(fact.changes[n])
    }


def plan_endorsement(policy: Policy, change: Change, by: User) -> Plan:
    timeline = PolicyTimeline(dossier_of(policy))
    return plan_fact(timeline, _fact(timeline, _span_changed(timeline, change), change, by))


def steps_of(plan: Plan) -> list[CoverChange]:
    steps = []
    for booking in plan.bookings:
        was, now = (
            each.span_at(booking.starts) or each.stages_of(booking.term)[-1] for each in (plan.before, plan.after)
        )
        covers = [cover for cover in plan.before.dossier.covers if cover.term_id == booking.term.pk]
        cover = max(covers, key=lambda cover: (was.is_shown_by(cover), cover.pk))
        steps.append(CoverChange(cover, booking.starts, now.quote, booking.price))
    return steps


def plan_change(policy: Policy, change: Change, by: User) -> list[CoverChange]:
    """What the change would cost. Nothing is stored."""
    return steps_of(plan_endorsement(policy, change, by))


@insurers_act
def endorse_policy(policy: Policy, change: Change, by: User) -> Movement:
    """Change or correct a policy, and book the difference in its price."""
    timeline = PolicyTimeline(dossier_of(policy))
    old = _span_changed(timeline, change)
    change = replace(change, insured=complete(change.insured, old.quote))
    plan = plan_fact(timeline, _fact(timeline, old, change, by))
    new = plan.after.span_at(change.starts)
    if new and (new.details, new.quote, new.particulars) == (old.details, old.quote, old.particulars):
        raise NotAllowed(_("Nothing has changed."))
    if new and new.quote != old.quote and awaits_the_authority(timeline, old.term):
        raise NotAllowed(_("The authority is deciding this term's price. Record the change once it has."))
    _require_own_kind(change.kind, complete(old.insured, old.quote), change.insured)
    if change.kind != MovementKind.CORRECTION:
        require_claims_keep_their_drivers(plan)
        raised = [FlagKind.SOLD_BACK] if _is_sold_back(timeline, old, change) else []
        raised += flags_of_change(policy, old, new, by) if new else []
        return record_plan(plan, details=_lateness(change, old, policy), more_flags=lambda: raised)[0]
    is_renumbered = plan.fact.details.get("formerly") or "owner_id" in plan.fact.changes
    history = _history(policy, old, old.insured, by) if is_renumbered else None

    def flags() -> list[FlagKind]:
        if history is None:
            return []
        replaced = plan.fact.details.get("formerly", {}).items()
        are_slips = all(nearly_alike(normalised(was), normalised(plan.fact.changes[name])) for name, was in replaced)
        found = {
            FlagKind.IDENTITY_CORRECTED: bool(replaced),
            FlagKind.HISTORY_DIFFERS: _history(policy, old, change.insured, by).periods != history.periods,
            FlagKind.CLAIMS_RENUMBERED: bool(timeline.dossier.standing_claims) and not are_slips,
        }
        return [kind for kind, holds in found.items() if holds]

    return record_plan(plan, more_flags=flags)[0]


def _is_sold_back(timeline: PolicyTimeline, old: Span, change: Change) -> bool:
    """A history stays with its holder, so a sale in name only would shed a loading."""
    formats = Formats.of(timeline.policy.jurisdiction_id)

    def parties(insured: Insured) -> set[str]:
        return {number.key for text in (insured.holder_id, insured.owner_id) for number in formats.of_party(text)}

    others = {key for span in timeline.stages for key in parties(span.insured)}
    return change.insured.holder_key != old.insured.holder_key and not others.isdisjoint(parties(change.insured))


def _history(policy: Policy, span: Span, insured: Insured, by: User) -> History:
    """What the register holds for the start of the span's term."""
    return Register(policy.insurer, by).look_up(span.quote.version, span.quote.category, insured, span.term.starts)


def _require_own_kind(kind: MovementKind, old: Insured, new: Insured) -> None:
    if new.holder_key != old.holder_key and kind not in (MovementKind.OWNER, MovementKind.CORRECTION):
        raise NotAllowed(_("Another identity number means a new owner. Record it as that."), "holder_id")
    if new.identifiers != old.identifiers and kind not in (MovementKind.OBJECT, MovementKind.CORRECTION):
        raise NotAllowed(_("Another plate or number means another insured object. Record it as that."))


def _lateness(change: Change, span: Span, policy: Policy) -> dict[str, Any]:
    days = Rules(span.quote).figure(_NOTICE_RULES.get(change.kind, ""))
    today = policy.jurisdiction.today()
    if days is None:
        return {}
    due = Calendar(policy.jurisdiction).business_days_after(change.starts, int(days))
    notified_on = change.notified_on or today
    return {"notified_on": notified_on.isoformat(), "notice_due": due.isoformat(), "late": notified_on > due}


# As release 0.1.0 named it.
Step = CoverChange
