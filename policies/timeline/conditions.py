"""What several acts require of a policy and of their dates."""

from datetime import date, timedelta

from django.utils.translation import gettext as _

from accounts.models import Jurisdiction
from common.acts import NotAllowed
from common.language import show_day

from ..models import Claim, Policy


def require_running(policy: Policy) -> None:
    policy.refresh_from_db()
    if policy.cancelled:
        raise NotAllowed(_("This policy is cancelled."))


def claim_in_the_way(claim: Claim, field: str | None) -> NotAllowed:
    message = _(
        "Claim %(number)s happened on %(day)s, under the cover as it was. Choose a later day, or correct or void the "
        "claim first."
    )
    return NotAllowed(message % {"number": claim, "day": show_day(claim.occurred_on)}, field)


def require_no_claim_from(policy: Policy, day: date, field: str) -> None:
    if claim := policy.claims.filter(occurred_on__gte=day, voided_on=None).order_by("-occurred_on").first():
        raise claim_in_the_way(claim, field)


def choose_a_day(first: date, last: date, field: str) -> NotAllowed:
    days = {"first": show_day(first), "last": show_day(last)}
    return NotAllowed(_("Choose a day from %(first)s to %(last)s.") % days, field)


def require_within_limits(jurisdiction: Jurisdiction, day: date, field: str) -> None:
    today = jurisdiction.today()
    back = jurisdiction.most_days_back
    ahead = jurisdiction.most_days_ahead
    if back is not None and day < today - timedelta(back):
        message = _("The authority allows nothing to take effect before %(day)s.")
        raise NotAllowed(message % {"day": show_day(today - timedelta(back))}, field)
    if ahead is not None and day > today + timedelta(ahead):
        message = _("The authority allows nothing to take effect after %(day)s.")
        raise NotAllowed(message % {"day": show_day(today + timedelta(ahead))}, field)
