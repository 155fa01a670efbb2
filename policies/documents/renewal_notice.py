from decimal import Decimal

from accounts.locks import insurers_act
from accounts.models import User
from quotes.filing import QuoteChecker
from tariffs.engine.arithmetic import plain
from tariffs.engine.request import Request

from ..models import Cover, Document, DocumentKind, Policy
from ..timeline.next_term import plan_renewal, require_not_moved
from ..timeline.notice import last_day_for_notice
from ..timeline.renewal_reasons import reasons
from . import contents
from .content_types import RenewalNotice
from .issuing import issue_document


@insurers_act
def issue_renewal_notice(
    policy: Policy, by: User, premium: Decimal | None = None, restated: Request | None = None
) -> Document:
    cover = policy.latest_cover()
    renewal = plan_renewal(cover, QuoteChecker(policy.insurer, by), premium, restated=restated)
    require_not_moved(renewal)
    deadline = last_day_for_notice(cover)

    def write() -> RenewalNotice:
        return {
            **contents.heading(cover),
            "starts": renewal.term.starts.isoformat(),
            "until": renewal.term.until.isoformat(),
            "amounts": contents.amounts(renewal.price, Cover(term=renewal.term, quote=renewal.quote)),
            "old_premium": plain(renewal.old_price.premium),
            "old_currency": cover.term.currency,
            "reasons": reasons(renewal),
            "notice_by": deadline.isoformat() if deadline else None,
        }

    return issue_document(DocumentKind.RENEWAL_NOTICE, cover, write, by)
