"""The life of one invented policy: its quotes, payments, changes, claims, and its renewal or end."""

from contextlib import suppress
from dataclasses import dataclass, replace
from datetime import date, timedelta
from decimal import Decimal
from heapq import merge
from random import Random

from common.acts import NotAllowed
from policies.models import ChargeState, MovementKind, Policy
from policies.money.paying import record_payment
from policies.money.pricing import Ground
from policies.timeline.cancelling import cancel_policy
from policies.timeline.endorsing import Change, endorse_policy
from policies.timeline.issuing import Contract, issue_policy
from policies.timeline.notice import give_notice
from policies.timeline.renewing import renew_policy
from quotes.filing import Checked, Proposal, QuoteChecker, file_quote
from quotes.insured import IDENTIFIERS_OF, Insured
from quotes.models import Verdict
from quotes.money import rounded
from quotes.replay import Rules
from tariffs.engine.request import Request
from tariffs.models import Decree

from .claims import claim_story
from .clock import Story
from .offices import Office
from .reviews import review_story
from .risks import Risks

BROKERS = ("Corredor Demo A", "Corredor Demo B", "Corredor Demo C")
_ATTEMPTS = 40


@dataclass
class PolicyStory:
    """`tag` is in the holder's name, the object's number and each quote's reference, and nowhere else."""

    tag: str
    office: Office
    decree: Decree
    risks: Risks
    random: Random
    # How much likelier than in a large market its claims and changes are. Its claims cost as much less.
    haste: int

    def days(self, low: int, high: int) -> timedelta:
        return timedelta(days=self.random.randint(low, high))

    def happens(self, chance: float) -> bool:
        return self.random.random() < chance

    def told_from(self, day: date) -> Story:
        yield day
        checked, referred = self._find_risk(day)
        if checked is None:
            return
        side_stories = [
            review_story(file_quote(proposal, self.office.clerk), day, self.office, self.random)
            for proposal in (referred, self._outside_the_tariff(checked))
            if proposal
        ]
        policy = self._issue(checked)
        yield from merge(*side_stories, self._terms(policy, policy.starts))

    def _find_risk(self, day: date) -> tuple[Checked | None, Proposal | None]:
        """A risk that has a price, and perhaps one met on the way that the decree refers to the authority."""
        checker = QuoteChecker(self.office.clerk.employer, self.office.clerk)
        referred = None
        for _attempt in range(_ATTEMPTS):
            category = self.risks.category()
            risk = self.risks.risk(category)
            request: Request = {"tariff": self.decree.code, "category": category, "date": day.isoformat(), "risk": risk}
            checked = checker.check(Proposal(request, reference=self.tag))
            if checked.assessment.verdict == Verdict.RATED and checked.assessment.minimum:
                return checked, referred
            if checked.assessment.verdict == Verdict.REFERRAL:
                referred = checked.proposal
        return None, None

    def _outside_the_tariff(self, checked: Checked) -> Proposal | None:
        low = checked.assessment.minimum
        high = checked.assessment.maximum
        version = checked.outcome.version
        if not (low and version and self.happens(self.office.carelessness)):
            return None
        off = Decimal(self.random.randint(4, 20)) / 100
        premium = high * (1 + off) if high and self.happens(0.3) else low * (1 - off)
        return replace(checked.proposal, premium=rounded(premium, version))

    def _issue(self, checked: Checked) -> Policy:
        category = self.risks.tariff.categories[checked.request["category"]].category
        details = dict.fromkeys(IDENTIFIERS_OF[category.object_kind][:1], self.tag)
        insured = Insured(f"Demo {self.tag}", self.tag, "Calle Demo, 2", description="Demo", **details)
        brokered = self.happens(0.4)
        commission = Decimal(self.random.choice((5, 8, 10)) if brokered else 0)
        quote = file_quote(replace(checked.proposal, commission_percent=commission), self.office.clerk)
        broker = self.random.choice(BROKERS) if brokered or Rules(quote).one("broker_fee") else ""
        particulars = {each.code: "Demo" for each in Rules(quote).particulars if each.required}
        contract = Contract(insured, particulars, broker, fee_assigned=broker == BROKERS[-1])
        return issue_policy(quote, contract, self.office.clerk)

    def _terms(self, policy: Policy, starts: date) -> Story:
        events = [self._payments(policy, starts)]
        for chance, story in ((0.1, self._claim), (0.015, self._claim), (0.04, self._change), (0.02, self._cancel)):
            if self.happens(chance * self.haste):
                events.append(story(policy, starts + self.days(0, (policy.until - starts).days)))
        if policy.renewable and self.happens(0.6):
            events.append(self._renewal(policy))
        elif policy.renews_itself:
            events.append(self._notice(policy))
        return merge(*events)

    def _payments(self, policy: Policy, day: date) -> Story:
        yield day + self.days(0, 12)
        due = policy.charges.filter(state=ChargeState.DUE, due_on__lte=policy.until)
        if self.happens(0.96):
            for charge in list(due):
                yield charge.due_on
                with suppress(NotAllowed):
                    record_payment(charge, policy.jurisdiction.today(), self.office.clerk, "Demo")

    def _claim(self, policy: Policy, day: date) -> Story:
        return claim_story(policy, day, self.office.clerk, self.random, self.haste)

    def _change(self, policy: Policy, day: date) -> Story:
        yield day
        cover = policy.latest_cover()
        if self.happens(0.3):
            owner = replace(cover.insured, holder_name=f"Demo {self.tag} B", holder_id=f"{self.tag}B")
            change = Change(MovementKind.OWNER, day, owner, particulars=cover.particulars)
        else:
            change = Change(MovementKind.USE, day, cover.insured, {"risk": self.risks.risk(cover.category)})
        with suppress(NotAllowed):
            endorse_policy(policy, change, self.office.clerk)
            yield from self._payments(policy, day)

    def _cancel(self, policy: Policy, day: date) -> Story:
        yield day
        with suppress(NotAllowed):
            cancel_policy(policy, Ground.RISK_CEASED, day, self.office.clerk, "Demo")

    def _notice(self, policy: Policy) -> Story:
        day = policy.until - self.days(100, 140)
        yield day
        with suppress(NotAllowed):
            give_notice(policy, day, "holder", self.office.clerk)

    def _renewal(self, policy: Policy) -> Story:
        yield policy.until - self.days(0, 10)
        with suppress(NotAllowed):
            term = renew_policy(policy, policy.until, self.office.clerk)
            yield from self._terms(policy, term.starts)
