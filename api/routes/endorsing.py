from typing import Any

from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from accounts.access import SignedIn
from policies import endorsing, models
from policies.covers import HOLDER
from policies.views.policies import policy_for
from quotes.insured import IDENTIFIERS

from ..errors import ApiError
from ..routing import Operations
from ..schemas.policies import Estimate, Policy, priced
from ..schemas.policy_acts import Endorsement, Trip
from .policies import require_known_particulars

router = Operations(tags=[gettext_noop("Policies")])
_OBJECT, _RISK = (*IDENTIFIERS, "description"), ("category", "also", "risk")
# The keys that each kind takes, as on its page.
_KEYS = {
    "owner": ("starts", "notified_on", *HOLDER),
    "use": ("starts", "notified_on", "premium", *_RISK),
    "object": ("starts", "premium", "particulars", *_RISK, *_OBJECT),
    "correction": ("holder_name", "holder_address", "description", "particulars"),
    "revision": ("starts", "premium"),
}
# Nothing of the last owner or object carries over to the next.
_REPLACED = {"owner": HOLDER, "object": _OBJECT}


def _change(policy: models.Policy, body: Endorsement) -> endorsing.Change:
    for name in body.given():
        if name not in ("kind", "reason", *_KEYS[body.kind]):
            raise ApiError("invalid", _("This kind of endorsement takes no “%(name)s”.") % {"name": name}, name)
    today = policy.jurisdiction.today()
    cover = policy.covers.in_force(body.starts or today).filter(ended="").first() or policy.latest_cover()
    starts = cover.starts if body.kind == "correction" else body.starts or min(max(today, cover.starts), cover.until)
    require_known_particulars(cover.quote, body.particulars or {})
    kept = {name: text for name, text in cover.details.items() if name not in _REPLACED.get(body.kind, ())}
    risk = {key: cover.quote.request.get(key) for key in _RISK} | body.given(*_RISK)
    return endorsing.Change(
        models.MovementKind(body.kind),
        starts,
        body.insured(kept),
        risk if "risk" in _KEYS[body.kind] else None,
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
    endorsing.require_running(policy)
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
    endorsing.declare_trip(policy, body.insured(), body.route, body.day, request.user)
    return policy
