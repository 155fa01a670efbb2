"""Works out a policy's next term, at the version, index value and history of its first day. It stores nothing."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import date
from decimal import Decimal

from django.utils.translation import gettext as _

from common.acts import NotAllowed
from common.language import show_day, show_money
from quotes.filing import Checked, QuoteChecker, proposal_of, quote_to_file
from quotes.imported import ABOUT_AS_LONG
from quotes.models import Quote, Verdict
from quotes.money import agreed_price
from quotes.replay import answers_of
from tariffs.catalogue import Catalogue, tariff_of
from tariffs.engine import Refusal
from tariffs.engine.arithmetic import plain
from tariffs.engine.lengths import YEAR
from tariffs.engine.messages import echo
from tariffs.engine.questions import Question
from tariffs.engine.request import Request
from tariffs.engine.spec.schemes import YEAR_DAYS
from tariffs.engine.term import DAY, DaysOfCover, add_months
from tariffs.models import IndexValue, TariffVersion
from tariffs.wording.words import quoted, say

from ..identity.details import object_details
from ..identity.linking import linker_of
from ..models import Cover, Policy, Term
from ..money.prices import Price, index_value_on, is_convertible, new_term, price_of
from .carried_risk import (
    Restated,
    carried_risk,
    changed_answers,
    newly_asked,
    questions_of,
    renewable_length,
    unanswered,
)
from .conditions import require_within_limits
from .occupancy import require_object_free
from .rating import in_currency_of
from .referrals import highest_priced


class AnswersNeeded(NotAllowed):
    """The new version asks something that the policy has no valid answer to."""


@dataclass(frozen=True)
class Renewal:
    """The next term as it would be issued now. Nothing of it is stored yet."""

    cover: Cover
    checked: Checked
    term: Term
    price: Price
    # The quote that goes to the authority, where the term's own price is provisional.
    referral: Quote | None = None
    # The answers that still held, and were given otherwise.
    changed: Sequence[Restated] = ()

    @property
    def quote(self) -> Quote:
        return self.term.quote

    @property
    def new_questions(self) -> list[Question]:
        """Those that the policy was never asked, and that apply to it."""
        old = self.cover.quote
        new = self.quote
        asked = newly_asked(*(questions_of(tariff_of(quote.version), quote.request) for quote in (old, new)))
        return (
            [question for question in asked if question.applies(answers_of(new))] if old.version != new.version else []
        )

    @property
    def booking(self) -> str:
        """The same for two plans only if they book the same days and amounts."""
        amounts = " ".join(map(plain, self.price.values().values()))
        return f"{self.term.starts} {self.term.until} {self.term.currency} {amounts}"

    @property
    def old_price(self) -> Price:
        quote = self.cover.quote
        term = self.cover.term
        return price_of(quote if is_convertible(quote, term) else term.quote, term)


def first_day_of_renewal(policy: Policy, starts: date | None = None) -> date:
    """The day after the last. For a policy that has lapsed it is today or later, unless the decree renews it."""
    following = policy.until + DAY
    today = policy.jurisdiction.today()
    if policy.renews_itself or following >= today:
        if starts not in (None, following):
            raise NotAllowed(_("The new term starts on %(day)s.") % {"day": show_day(following)}, "starts")
        return following
    if starts and starts < today:
        message = _("The policy lapsed on %(day)s, and the gap cannot be covered. Choose today or later.")
        raise NotAllowed(message % {"day": show_day(policy.until)}, "starts")
    require_within_limits(policy.jurisdiction, starts or today, "starts")
    return starts or today


def _whole_years(since: date, day: date) -> int:
    return day.year - since.year - ((day.month, day.day) < (since.month, since.day))


def years_between(term: Term, starts: date) -> int:
    """Terms of under a year make an age grow only as they pass an anniversary of the policy."""
    if term.days < YEAR_DAYS:
        first_day = (term.policy.origin or term.policy).starts
        return _whole_years(first_day, starts) - _whole_years(first_day, term.starts)
    return max(_whole_years(term.starts, starts), _years_of(term))


def _years_of(term: Term) -> int:
    """Years begun. What an imported term has beyond its whole years, often a single day, is no further year."""
    if term.quote.is_imported:
        return max(_whole_years(term.starts, term.until + DAY), 1)
    return DaysOfCover.between(term.starts, term.until).years


def version_of_renewal(cover: Cover, starts: date, catalogue: Catalogue) -> TariffVersion:
    return catalogue.timeline(cover.quote.version.decree.code).nearest(starts)


def next_request(
    cover: Cover,
    starts: date | None = None,
    version: TariffVersion | None = None,
    restated: Request | None = None,
) -> Request:
    """It is as long as the term before, if the new version still allows that. `restated` overrides keys of it."""
    starts = starts or first_day_of_renewal(cover.policy)
    restated = restated or {}
    version = version or version_of_renewal(cover, starts, Catalogue())
    request: Request = {**proposal_of(cover.quote).request, "date": starts.isoformat(), "until": restated.get("until")}
    request |= carried_risk(cover.quote, version, years_between(cover.term, starts), restated)
    category = tariff_of(version).categories.get(str(request["category"]))
    length = renewable_length(cover.quote.compiled_category, cover.term.starts, cover.term.until) or YEAR
    if (
        category
        and length != YEAR
        and not request["until"]
        and category.lengths.allows(starts, length.last_day(starts))
    ):
        request["until"] = length.last_day(starts).isoformat()
    return request


def _require_answers(request: Request, version: TariffVersion) -> None:
    tariff = tariff_of(version)
    if not (isinstance(request["category"], str) and request["category"] in tariff.categories):
        message = _("Version %(number)s of the tariff has no category “%(name)s”. Choose one.")
        raise AnswersNeeded(message % {"number": version.number, "name": echo(request["category"])}, "category")
    if missing := dict(unanswered(questions_of(tariff, request), request["risk"])):
        labels = dict.fromkeys(quoted(say(question.label)) for question in missing.values())
        message = _("To renew under version %(number)s of the tariff, answer: %(questions)s.")
        raise AnswersNeeded(message % {"number": version.number, "questions": ", ".join(labels)}, next(iter(missing)))


def plan_renewal(
    cover: Cover,
    desk: QuoteChecker,
    premium: Decimal | None = None,
    index_values: list[IndexValue] | None = None,
    starts: date | None = None,
    restated: Request | None = None,
) -> Renewal:
    """`restated` may hold a request's `until`, `category`, `also`, and in `risk` the answers that are new or differ."""
    checker = desk  # The argument keeps its released name.
    policy = cover.policy
    if policy.notice_on:
        raise NotAllowed(_("Notice was given on %(day)s that this policy ends.") % {"day": show_day(policy.notice_on)})
    if not policy.renewable:
        raise NotAllowed(_("Temporary or cancelled cover cannot be renewed. Quote the risk again."))
    if cover.term.starts > policy.jurisdiction.today():
        message = _("Its latest term has not begun. It can be renewed from %(day)s.")
        raise NotAllowed(message % {"day": show_day(cover.term.starts)})
    last_year = add_months(cover.term.starts, YEAR.months * (_years_of(cover.term) - 1))
    if last_year > policy.jurisdiction.today():
        message = _("Its last year has not begun, and could still earn a bonus. It can be renewed from %(day)s.")
        raise NotAllowed(message % {"day": show_day(last_year)})
    starts = first_day_of_renewal(policy, starts)
    opened = cover.term.quote
    version = version_of_renewal(cover, starts, checker.catalogue)
    request = next_request(cover, starts, version, restated)
    extras = {name: in_currency_of(version, getattr(opened, name), opened) for name in ("fees", "extra_cover")}
    proposal = proposal_of(cover.quote, premium=premium, insured=cover.insured, batch="", **extras)
    checked = checker.check(replace(proposal, request=request))
    if isinstance(checked.outcome.result, Refusal) and checked.outcome.result.reason == "invalid":
        _require_answers(request, version)
    referral = None
    is_referred = checked.assessment.verdict == Verdict.REFERRAL
    if is_referred and policy.renews_itself and (provisional := highest_priced(checker, checked)):
        referral = quote_to_file(checked, policy.insurer, None)
        checked = provisional
    if isinstance(checked.outcome.result, Refusal):
        raise NotAllowed(say(checked.outcome.result.message), checked.outcome.result.field)
    quote = quote_to_file(checked, policy.insurer, None)
    if object_details(quote) != object_details(cover.quote):
        raise NotAllowed(_("That is another kind of policy. Cancel this one and issue a new one."), "category")
    if quote.verdict != Verdict.COMPLIANT:
        raise NotAllowed(f"{quote.get_verdict_display()}: {show_money(quote.difference, quote.currency)}.", "premium")
    changed = []
    if restated and restated.get("risk"):
        carried = next_request(cover, starts, version, {**restated, "risk": {}})["risk"]
        old, new = (questions_of(tariff_of(each.version), each.request) for each in (cover.quote, quote))
        changed = list(changed_answers(old, new, carried, request["risk"]))
    term = new_term(quote, index_value_on(quote.version, quote.starts, index_values))
    return Renewal(cover, checked, term, price_of(quote, term), referral, changed)


def still_lawful_premium(old: Quote, new: Quote) -> Decimal | None:
    """A premium that was agreed above the lowest lawful one, if it may still be charged. The pages offer it."""
    agreed = agreed_price(old)
    if agreed is None or new.minimum is None or new.currency != old.currency or agreed[0] == old.minimum:
        return None
    if old.is_imported and abs((old.until - old.starts) - (new.until - new.starts)) > ABOUT_AS_LONG:
        return None
    return agreed[0] if new.minimum < agreed[0] and (new.maximum is None or agreed[0] <= new.maximum) else None


def require_not_moved(renewal: Renewal) -> None:
    """The customer may have gone to another insurer, which the pages say before the last step."""
    linker = linker_of(renewal.cover.jurisdiction_id)
    require_object_free(renewal.cover, renewal.term.starts, renewal.term.until, linker)
