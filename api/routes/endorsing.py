from typing import Any

from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from accounts.access import SignedIn
from policies import models
from policies.access import policy_for
from policies.identity.details import HOLDER, OBJECT, OWNER, PARTIES
from policies.timeline import endorsing, thefts, trips
from policies.timeline.rating import RISK
from tariffs.engine.request import unchecked_request

from ..errors import ApiError
from ..routing import Operations
from ..schemas.policies import Estimate, Policy, priced
from ..schemas.policy_acts import Endorsement, Theft, Trip
from .policies import require_known_particulars

router = Operations(tags=[gettext_noop("Policies")])
# The keys that each kind takes, as on its page.
_KEYS = {
    "owner": ("starts", "notified_on", "particulars", *PARTIES),
    "use": ("starts", "notified_on", "premium", "particulars", *RISK),
    "object": ("starts", "premium", "particulars", *RISK, *OBJECT),
    "correction": ("starts", "particulars", *PARTIES, *OBJECT),
    "revision": ("starts", "premium"),
}


def _change(policy: models.Policy, body: Endorsement) -> endorsing.Change:
    for name in body.given():
        if name not in ("kind", "reason", *_KEYS[body.kind]):
            raise ApiError("invalid", _("This kind of endorsement takes no “%(name)s”.") % {"name": name}, name)
    today = policy.jurisdiction.today()
    kind = models.MovementKind(body.kind)
    cover = policy.cover_on(body.starts or today)
    starts = body.starts or min(max(today, cover.starts), cover.until)
    require_known_particulars(cover.quote, body.particulars or {})
    # A new owner who is named alone leaves the policy with its holder.
    keeps_holder = kind == models.MovementKind.OWNER and body.given(*OWNER) and not body.given(*HOLDER)
    replaced = OWNER if keeps_holder else endorsing.REPLACED.get(kind, ())
    kept = {name: text for name, text in cover.details.items() if name not in replaced}
    return endorsing.Change(
        kind,
        starts,
        body.insured(kept),
        unchecked_request(body.given(*RISK)) if "risk" in _KEYS[body.kind] else None,
        body.premium,
        body.notified_on,
        body.particulars,
        body.reason,
    )


@router.answers(
    "POST", "policies/{slug:number}/endorsements/check", Estimate, gettext_noop("See what an endorsement would cost")
)
def check_endorsement(request: SignedIn, number: str, body: Endorsement) -> dict[str, Any]:
    policy = policy_for(request, number)
    steps = endorsing.plan_change(policy, _change(policy, body), request.user)
    return {"periods": [priced(step.cover.term, step.starts, step.price) for step in steps]}


@router.acts(
    "policies/{slug:number}/endorsements",
    Policy,
    gettext_noop("Endorse a policy"),
    description=gettext_noop("A new owner, object or risk is sent whole: it replaces the last one."),
)
def endorse_policy(request: SignedIn, number: str, body: Endorsement) -> models.Policy:
    policy = policy_for(request, number)
    endorsing.endorse_policy(policy, _change(policy, body), request.user)
    return policy_for(request, number)


@router.acts("policies/{slug:number}/trips", Policy, gettext_noop("Declare a trip"))
def declare_trip(request: SignedIn, number: str, body: Trip) -> models.Policy:
    policy = policy_for(request, number)
    trips.declare_trip(policy, body.insured(), body.route, body.day, request.user)
    return policy


@router.acts("policies/{slug:number}/theft", Policy, gettext_noop("Report a theft"))
def report_theft(request: SignedIn, number: str, body: Theft) -> models.Policy:
    policy = policy_for(request, number)
    thefts.report_theft(policy, body.stolen_on, request.user, body.report, body.known_on, body.notified_on)
    return policy
