"""The end of a term: renewal, notice and cancellation."""

from typing import Any

from django.utils.translation import gettext_noop

from accounts.access import SignedIn
from policies import models
from policies.access import policy_for
from policies.documents.renewal_notice import issue_renewal_notice
from policies.timeline import cancelling, next_term, notice, renewing
from policies.timeline.renewal_reasons import reasons
from quotes.filing import QuoteChecker
from tariffs.wording.answers import answer

from ..routing import Operations
from ..schemas.policies import Document, Estimate, Policy, RenewalOffer, priced
from ..schemas.policy_acts import Cancellation, Notice, Renewal, RenewalOptions, RenewalPremium

router = Operations(tags=[gettext_noop("Policies")])


@router.answers(
    "POST", "policies/{slug:number}/renewal/check", RenewalOffer, gettext_noop("See what a renewal would cost, and why")
)
def check_renewal(request: SignedIn, number: str, body: RenewalOptions) -> dict[str, Any]:
    policy = policy_for(request, number)
    renewal = next_term.plan_renewal(
        policy.latest_cover(),
        QuoteChecker(policy.insurer, request.user),
        body.premium,
        starts=body.starts,
        restated=body.restated(),
    )
    next_term.require_not_moved(renewal)
    return priced(renewal.term, renewal.term.starts, renewal.price, *reasons(renewal)) | {
        "old_price": renewal.old_price,
        "old_currency": renewal.cover.term.currency,
        "new_questions": [question.factor.code for question in renewal.new_questions],
        "answer": answer(renewal.checked.outcome),
    }


@router.acts("policies/{slug:number}/renewal", Policy, gettext_noop("Renew a policy"))
def renew_policy(request: SignedIn, number: str, body: Renewal) -> models.Policy:
    renewing.renew_policy(
        policy_for(request, number), body.ending, request.user, body.premium, body.starts, body.restated()
    )
    return policy_for(request, number)


@router.acts("policies/{slug:number}/renewal-notice", Document, gettext_noop("Issue a renewal notice"))
def issue_notice_of_renewal(request: SignedIn, number: str, body: RenewalPremium) -> models.Document:
    return issue_renewal_notice(policy_for(request, number), request.user, body.premium, body.restated())


@router.acts("policies/{slug:number}/notice", Policy, gettext_noop("Record notice of non-renewal"))
def give_notice(request: SignedIn, number: str, body: Notice) -> models.Policy:
    policy = policy_for(request, number)
    notice.give_notice(policy, body.given_on or policy.jurisdiction.today(), body.party, request.user, body.reason)
    return policy


@router.answers(
    "POST", "policies/{slug:number}/cancellation/check", Estimate, gettext_noop("See what a cancellation would refund")
)
def check_cancellation(request: SignedIn, number: str, body: Cancellation) -> dict[str, Any]:
    policy = policy_for(request, number)
    releases = cancelling.plan_cancellation(policy, body.ground, body.starts)
    return {"periods": [priced(each.cover.term, each.starts, each.price, each.why) for each in releases]}


@router.acts("policies/{slug:number}/cancellation", Policy, gettext_noop("Cancel a policy"))
def cancel_policy(request: SignedIn, number: str, body: Cancellation) -> models.Policy:
    policy = policy_for(request, number)
    cancelling.cancel_policy(policy, body.ground.value, body.starts, request.user, body.reason)
    return policy
