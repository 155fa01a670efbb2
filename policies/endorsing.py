"""Changes to a running policy. Each ends one cover, opens the next, and is priced by the days that remain."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from datetime import date
from decimal import Decimal
from typing import Any

from django.utils.translation import gettext as _

from accounts.calendar import Calendar
from accounts.models import User
from common.acts import NotAllowed, act
from common.language import show_day, show_money
from quotes.filing import Checked, Desk, frozen, proposal_of, store_quotes
from quotes.insured import History, Insured
from quotes.models import Quote, Verdict
from quotes.money import agreed_price
from quotes.replay import Rules, answers_of
from tariffs.engine import Refusal
from tariffs.wording import say

from .covers import complete, end_cover, object_details, open_cover, show_on_policy
from .documents.issuing import issue_cover_documents
from .issuing import particulars_for
from .ledger import charge, record_movement
from .models import Cover, Ending, Movement, MovementKind, Policy
from .prices import Price, price_of, settled
from .renewing import a_year_older

ENDORSEMENTS = (
    MovementKind.OWNER,
    MovementKind.USE,
    MovementKind.OBJECT,
    MovementKind.CORRECTION,
    MovementKind.REVISION,
)
_NOTICE_RULES = {MovementKind.OWNER: "owner_notice", MovementKind.USE: "use_notice"}


@dataclass(frozen=True)
class Change:
    """`risk` holds the request's category, further uses and answers, where they change."""

    kind: MovementKind
    starts: date
    insured: Insured
    risk: Mapping[str, Any] | None = None
    premium: Decimal | None = None
    notified_on: date | None = None
    particulars: Mapping[str, str] | None = None
    reason: str = ""


@dataclass(frozen=True)
class Step:
    """What a change does to one cover. There are two when the policy is already renewed."""

    cover: Cover
    starts: date
    quote: Quote
    price: Price

    @property
    def days(self) -> int:
        return (self.cover.term.until - self.starts).days + 1


def require_running(policy: Policy) -> None:
    policy.refresh_from_db()
    if policy.cancelled:
        raise NotAllowed(_("This policy is cancelled."))


def require_no_claim_from(policy: Policy, day: date, field: str) -> None:
    if claim := policy.claims.filter(occurred_on__gte=day).order_by("-occurred_on").first():
        message = _("Claim %(number)s happened on %(day)s, under the cover as it was. Choose a later day.")
        raise NotAllowed(message % {"number": claim, "day": show_day(claim.occurred_on)}, field)


def plan_change(policy: Policy, change: Change, by: User) -> list[Step]:
    """What the change would cost. Nothing is stored."""
    covers = list(policy.covers.filter(route="", ended="", until__gte=change.starts).order_by("starts"))
    if not covers or change.starts < covers[0].starts:
        first = policy.covers.filter(route="", ended="").latest("pk") if not covers else covers[0]
        days = {"first": show_day(first.starts), "last": show_day(policy.until)}
        raise NotAllowed(_("Choose a day from %(first)s to %(last)s.") % days, "starts")
    if change.kind != MovementKind.CORRECTION:
        require_no_claim_from(policy, change.starts, "starts")
    desk, steps, risk, premium = Desk(policy.insurer, by), [], change.risk, change.premium
    for cover in covers:
        starts, term = max(change.starts, cover.starts), cover.term
        quote = _quote_for(desk, cover, starts, change, risk, premium, by)
        difference = price_of(quote, term) - price_of(cover.quote, term)
        steps.append(
            Step(cover, starts, quote, settled(difference.for_days((term.until - starts).days + 1, term.days), term))
        )
        risk, premium = risk and {**risk, "risk": a_year_older(quote)}, None
    return steps


def _quote_for(
    desk: Desk,
    cover: Cover,
    starts: date,
    change: Change,
    risk: Mapping[str, Any] | None,
    premium: Decimal | None,
    by: User,
) -> Quote:
    old, revision = cover.quote, change.kind == MovementKind.REVISION
    if risk is None and not revision:
        return old
    proposal = proposal_of(old, premium=premium, insured=change.insured, fees=Decimal(0), batch="")
    proposal = replace(proposal, request={**proposal.request, **(risk or {})})
    version = old.version
    if revision:
        in_force = desk.catalogue.timeline(version.decree.code).in_force(starts)
        if Rules(old).one("revision") is None or in_force is None or (in_force == version and starts == change.starts):
            raise NotAllowed(_("On that day the policy is already on the tariff in force."), "starts")
        version = in_force
    checked = desk.check_on(version, proposal, History(old.request.get("history") or [], old.history_notes))
    quote = frozen(checked, cover.insurer, by)
    if (
        premium is None
        and version == old.version
        and quote.category == old.category
        and answers_of(quote) == answers_of(old)
    ):
        return old
    _require_compliant(checked)
    if premium is None and (quote.minimum, quote.maximum) == (old.minimum, old.maximum) and (kept := agreed_price(old)):
        # The tariff prices both risks alike, so the premium that was agreed stands.
        quote = frozen(
            desk.check_on(
                version, replace(proposal, premium=kept[0]), History(checked.request["history"], old.history_notes)
            ),
            cover.insurer,
            by,
        )
    if object_details(quote) != object_details(old):
        raise NotAllowed(_("That is another kind of policy. Cancel this one and issue a new one."), "category")
    return quote


def _require_compliant(checked: Checked) -> None:
    result, assessment = checked.outcome.result, checked.assessment
    if isinstance(result, Refusal):
        raise NotAllowed(say(result.message), result.field)
    if assessment.verdict not in (Verdict.COMPLIANT, Verdict.RATED):
        difference = show_money(assessment.difference, result.tariff.spec.currency)
        raise NotAllowed(f"{assessment.verdict.label}: {difference}.", "premium")


@act()
def endorse_policy(policy: Policy, change: Change, by: User) -> Movement:
    require_running(policy)
    steps = plan_change(policy, change, by)
    insured, old = complete(change.insured, steps[0].quote), steps[0].cover
    particulars = policy.particulars if change.particulars is None else particulars_for(old.quote, change.particulars)
    if (insured, steps[0].quote, particulars) == (old.insured, old.quote, policy.particulars):
        raise NotAllowed(_("Nothing has changed."))
    _require_own_kind(change.kind, old.insured, insured)
    details = _lateness(change, old)
    policy.particulars = particulars
    show_on_policy(policy, steps[-1].quote, insured)
    movements = []
    for step in steps:
        if step.quote.pk is None:
            store_quotes([step.quote], by, new_business=False)
        end_cover(step.cover, step.starts, Ending.REPLACED)
        cover = open_cover(step.cover.term, step.quote, insured, step.starts, step.cover.term.until)
        movements.append(record_movement(cover, change.kind, step.price, by, reason=change.reason, **details))
        charge(movements[-1], step.price)
        issue_cover_documents(cover, movements[-1], by)
    return movements[0]


def _require_own_kind(kind: MovementKind, old: Insured, new: Insured) -> None:
    if new.holder_key != old.holder_key and kind != MovementKind.OWNER:
        raise NotAllowed(_("Another identity number means a new owner. Record it as that."), "holder_id")
    if new.identifiers != old.identifiers and kind != MovementKind.OBJECT:
        raise NotAllowed(_("Another plate or number means another insured object. Record it as that."))


def _lateness(change: Change, cover: Cover) -> dict[str, Any]:
    days = Rules(cover.quote).figure(_NOTICE_RULES.get(change.kind, ""))
    if days is None:
        return {}
    due = Calendar(cover.jurisdiction).business_days_after(change.starts, int(days))
    notified_on = change.notified_on or cover.jurisdiction.today()
    return {"notified_on": notified_on.isoformat(), "notice_due": due.isoformat(), "late": notified_on > due}


@act()
def declare_trip(policy: Policy, vehicle: Insured, route: str, day: date, by: User) -> Movement:
    """A certificate for one trip under an open policy."""
    require_running(policy)
    current = policy.covers.in_force(day).first()
    if current is None:
        raise NotAllowed(_("The policy gives no cover on that day."), "day")
    if Rules(current.quote).one("open_policy") is None or not route or "chassis" not in vehicle.identifiers:
        raise NotAllowed(_("A trip needs an open policy, a chassis number and a route."))
    insured = replace(current.insured, plate=vehicle.plate, chassis=vehicle.chassis, description=vehicle.description)
    trip = open_cover(current.term, current.quote, insured, day, day, route)
    movement = record_movement(trip, MovementKind.TRIP, Price(), by, reason=route)
    issue_cover_documents(trip, movement, by)
    return movement
