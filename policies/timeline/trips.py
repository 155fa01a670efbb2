from datetime import date

from django.utils.translation import gettext as _

from accounts.locks import insurers_act
from accounts.models import User
from common.acts import NotAllowed
from quotes.insured import Insured
from quotes.replay import Rules

from ..models import Movement, MovementKind, Policy
from .conditions import require_within_limits
from .dossier import dossier_of
from .planning import new_fact, plan_fact
from .recording import record_plan
from .state import PolicyTimeline


@insurers_act
def declare_trip(policy: Policy, vehicle: Insured, route: str, day: date, by: User) -> Movement:
    """A certificate for one trip under an open policy."""
    timeline = PolicyTimeline(dossier_of(policy))
    jurisdiction = policy.jurisdiction
    current = timeline.span_at(day)
    if current is None:
        raise NotAllowed(_("The policy gives no cover on that day."), "day")
    if Rules(current.quote).one("open_policy") is None or not route or "chassis" not in vehicle.identifiers:
        raise NotAllowed(_("A trip needs an open policy, a chassis number and a route."))
    require_within_limits(jurisdiction, day, "day")
    fact = new_fact(timeline, MovementKind.TRIP, current.term, day, by, reason=route, details={"route": route})
    fact.changes = {name: getattr(vehicle, name) for name in ("plate", "chassis", "description")}
    fact.hour = jurisdiction.hour_now() if day == fact.recorded_on else None
    return record_plan(plan_fact(timeline, fact))[0]
