"""How much of each limit a claim has left: for a person, for the accident, and for the term."""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from decimal import Decimal
from functools import cached_property

from django.utils.text import capfirst
from django.utils.translation import gettext as _

from common.acts import NotAllowed
from common.language import show_money
from quotes.replay import cited
from tariffs.engine.arithmetic import ZERO
from tariffs.engine.covers import LIMITS, BoughtCover, is_possible
from tariffs.engine.spec import PolicyRule
from tariffs.models import Coverage, Damage

from ..identity.numbers import Formats
from ..models import Claim, ClaimEvent, EventKind, ThirdParty
from ..money.prices import converted
from ..timeline.victims import LIMITS as LIMIT_RULES
from .covers import Claimant, cover_name, covers_of, covers_that_pay, rules_of


@dataclass(frozen=True)
class LimitUse:
    """What one payment took from one group of covers."""

    claim_id: int
    group: str
    damage: str
    person: Claimant
    amount: Decimal


@dataclass(frozen=True)
class Limit:
    amount: Decimal
    used: Decimal
    words: str
    source: str
    name: str = ""

    @property
    def left(self) -> Decimal:
        return max(self.amount - self.used, ZERO)


def figure_name(name: str) -> str:
    return capfirst(str(Coverage._meta.get_field(name).verbose_name))  # type: ignore[union-attr]


def figure_of(cover: BoughtCover, name: str) -> Decimal | None:
    """None where the cover has no such figure. One that the tariff leaves blank is never guessed."""
    if name in cover.figures and cover.figures[name] is None:
        message = _("The tariff gives no figure for “%(figure)s” of “%(cover)s”. The authority has to supply it.")
        raise NotAllowed(message % {"figure": figure_name(name), "cover": cover_name(cover)}, "cover")
    figure = cover.figures.get(name)
    if figure is not None and not is_possible(cover.coverage, name, figure):
        message = _("The tariff's “%(figure)s” of “%(cover)s” cannot be right. The authority has to correct it.")
        raise NotAllowed(message % {"figure": figure_name(name), "cover": cover_name(cover)}, "cover")
    return figure


def at_most(left: Decimal, currency: str, why: str) -> NotAllowed:
    message = _("At most %(amount)s is left. %(why)s")
    return NotAllowed(message % {"amount": show_money(max(left, ZERO), currency), "why": why}, "amount")


def standing_payments(**which: object) -> list[ClaimEvent]:
    payments = ClaimEvent.objects.filter(kind=EventKind.PAYMENT, reversal=None, claim__voided_on=None, **which)
    return list(payments.select_related("third_party"))


class ClaimLimits:
    """Unless `alone`, it starts from what the term's other claims have used. `count` adds this claim's own payments."""

    def __init__(self, claim: Claim, alone: bool = False) -> None:
        self.claim = claim
        self.rules = rules_of(claim)
        self.covers = covers_of(self.rules)
        self.shares: list[LimitUse] = []
        # By each counted payment's key.
        self.shares_of: dict[int, list[LimitUse]] = {}
        if not alone and any("term_limit" in each.figures or each.coverage.once_a_person for each in self.covers):
            of_term = standing_payments(claim__cover__term__in=claim.cover.term.parts())
            self.count(payment for payment in of_term if payment.claim_id != claim.pk)

    @classmethod
    def as_paid(cls, claim: Claim) -> "ClaimLimits":
        limits = cls(claim)
        limits.count(standing_payments(claim=claim))
        return limits

    @cached_property
    def _formats(self) -> Formats:
        return Formats.of(self.claim.jurisdiction_id)

    def person(self, party: ThirdParty | None) -> Claimant:
        return Claimant.of(party, self._formats)

    def covers_for(self, damage: str, party: ThirdParty | None, code: str) -> list[BoughtCover]:
        if self._joint_caps() and damage != Damage.PROPERTY:
            raise NotAllowed(cited(self._joint_caps()[0]), "damage")
        return covers_that_pay(self.covers, damage, party, code, self.claim.cover.holder_key)

    def count(self, payments: Iterable[ClaimEvent]) -> None:
        """A payment that today's covers would refuse has been made all the same."""
        for payment in payments:
            damage = payment.damage
            party = payment.third_party
            shares = list[LimitUse]()
            with suppress(NotAllowed):
                covers = covers_that_pay(self.covers, damage, party, payment.cover, self.claim.cover.holder_key)
                shares = self._shared_out(payment.claim_id, covers, damage, self.person(party), payment.paid)
            self.shares += shares or [LimitUse(payment.claim_id, "", damage, self.person(party), payment.paid)]
            self.shares_of[payment.pk] = shares

    def require_room(self, damage: str, party: ThirdParty | None, code: str, amount: Decimal) -> None:
        """The payment then counts too."""
        covers = self.covers_for(damage, party, code)
        person = self.person(party)
        for limit in self._of_rules(damage, person):
            if amount > limit.left:
                raise at_most(limit.left, self.claim.currency, limit.words)
        tightest = [self._tightest(self.claim.pk, cover, person) for cover in _one_of_each_group(covers)]
        if all(tightest):
            limits = list(filter(None, tightest))
            limits = limits if _add_up(covers) else [max(limits, key=lambda limit: limit.left)]
            if amount > (left := sum((limit.left for limit in limits), ZERO)):
                raise at_most(left, self.claim.currency, " ".join(limit.words for limit in limits))
        self.shares += self._shared_out(self.claim.pk, covers, damage, person, amount)

    def tightest(self, cover: BoughtCover, damage: str, party: ThirdParty | None) -> Limit | None:
        person = self.person(party)
        limits = [*self.of_cover(self.claim.pk, cover, person), *self._of_rules(damage, person)]
        return min(limits, key=lambda limit: limit.left, default=None)

    def of_cover(self, claim_id: int, cover: BoughtCover, person: Claimant) -> Iterator[Limit]:
        for name in LIMITS:
            if (figure := figure_of(cover, name)) is None:
                continue
            for_a_person = name == "person_limit"
            for_the_term = cover.coverage.once_a_person if for_a_person else name == "term_limit"
            used = (
                share.amount
                for share in self.shares
                if share.group == cover.group
                and (for_the_term or share.claim_id == claim_id)
                and (share.person.is_same(person) or not for_a_person)
            )
            source = cover.coverage.source
            words = f"{cover_name(cover)}: {figure_name(name).lower()} ({source})."
            yield Limit(self.in_money(figure), sum(used, ZERO), words, source, figure_name(name))

    def in_money(self, figure: Decimal) -> Decimal:
        return converted(figure, self.claim.cover.term, self.claim.cover.quote)

    def _tightest(self, claim_id: int, cover: BoughtCover, person: Claimant) -> Limit | None:
        return min(self.of_cover(claim_id, cover, person), key=lambda limit: limit.left, default=None)

    def _joint_caps(self) -> list[PolicyRule]:
        return self.rules.all("joint_declaration_cap") if self.claim.joint_declaration_on else []

    def _of_rules(self, damage: str, person: Claimant) -> Iterator[Limit]:
        for rule in (*self.rules.all(*LIMIT_RULES), *self._joint_caps()):
            if (figure := self.rules.figure_of(rule)) is not None and rule.subject in ("", damage):
                used = (
                    share.amount
                    for share in self.shares
                    if share.claim_id == self.claim.pk
                    and rule.subject in ("", share.damage)
                    and (share.person.is_same(person) or rule.kind == "accident_limit")
                )
                yield Limit(self.in_money(figure), sum(used, ZERO), cited(rule), rule.source)

    def _shared_out(
        self, claim_id: int, covers: Sequence[BoughtCover], damage: str, person: Claimant, amount: Decimal
    ) -> list[LimitUse]:
        """The first cover with room takes it all. Failing that, each takes what it can, and the first any excess."""
        rooms = {}
        for cover in _one_of_each_group(covers):
            limit = self._tightest(claim_id, cover, person)
            rooms[cover.group] = amount if limit is None else limit.left
        taken = {}
        rest = amount
        for group in sorted(rooms, key=lambda group: rooms[group] < amount):
            taken[group] = min(rooms[group], rest)
            rest -= taken[group]
        taken[covers[0].group] += rest
        return [LimitUse(claim_id, group, damage, person, part) for group, part in taken.items()]


def _one_of_each_group(covers: Sequence[BoughtCover]) -> list[BoughtCover]:
    first: dict[str, BoughtCover] = {}
    for cover in covers:
        first.setdefault(cover.group, cover)
    return list(first.values())


def _add_up(covers: Sequence[BoughtCover]) -> bool:
    """One loss can reach several sums insured. A person's benefits are for different events, and are paid apart."""
    return not any("person_limit" in cover.figures for cover in covers)
