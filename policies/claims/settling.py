"""Works a gross loss down to what the policy pays, line by line, each with its article. Nothing is stored."""

from dataclasses import dataclass, field
from decimal import Decimal
from typing import Any

from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from common.acts import NotAllowed
from common.language import pick, show_money, show_number
from tariffs.engine.arithmetic import EXACT, HUNDRED, ZERO, plain
from tariffs.engine.covers import BoughtCover
from tariffs.wording.words import percentage

from ..models import Claim, ClaimEvent, ThirdParty
from ..money.prices import as_money, with_decimals
from .covers import cover_name
from .limits import ClaimLimits, at_most, figure_of, standing_payments

YEAR_DAYS = 365
# Each kind of line, with its label and the words for its figures.
_WORDS = {
    "loss": (gettext_lazy("Gross loss"), ""),
    "total_loss": (
        gettext_lazy("Total loss"),
        gettext_lazy("The damage reaches %(percent)s of %(basis)s, so that value is paid in its place."),
    ),
    "depreciation": (gettext_lazy("Depreciation"), gettext_lazy("%(percent)s a year of %(basis)s, for %(days)s days")),
    "share": (gettext_lazy("Fault cannot be placed"), gettext_lazy("This policy pays %(percent)s of %(basis)s.")),
    "deductible": (gettext_lazy("Deductible"), gettext_lazy("%(basis)s, once in each claim")),
    "coinsurance": (gettext_lazy("Coinsurance"), gettext_lazy("This policy pays %(percent)s of %(basis)s.")),
    "limit": (gettext_lazy("Over the limit"), gettext_lazy("The limit is %(basis)s, of which %(used)s was used.")),
}
_ASSESSING = ("loss", "total_loss", "depreciation")


@dataclass(frozen=True)
class Loss:
    """A loss before any deduction."""

    amount: Decimal
    # Left out, it is the highest that the tariff allows.
    depreciation_percent: Decimal | None = None
    # What the deductible is a percentage of, where the cover asks for that.
    deductible_basis: Decimal | None = None


@dataclass
class Settlement:
    """The amounts of `lines` add up to what is paid. `after` names the earlier payments that they allow for."""

    cover: BoughtCover
    lines: list[dict[str, str]] = field(default_factory=list)
    after: set[int] = field(default_factory=set)

    @property
    def net(self) -> Decimal:
        return _sum_of(self.lines)

    def add(self, kind: str, amount: Decimal, source: str = "", **figures: Decimal) -> None:
        written = {name: plain(figure) for name, figure in {"amount": amount, **figures}.items()}
        self.lines.append({"kind": kind, "source": source or self.cover.coverage.source, **written})

    def as_json(self) -> dict[str, Any]:
        return {"cover": self.cover.code, "group": self.cover.group, "working": self.lines, "after": sorted(self.after)}


def _sum_of(lines: list[dict[str, str]], *kinds: str) -> Decimal:
    return sum((Decimal(line["amount"]) for line in lines if not kinds or line["kind"] in kinds), ZERO)


def worded(lines: list[dict[str, str]], currency: str) -> list[dict[str, str]]:
    told = []
    for line in lines:
        label, detail = _WORDS[line["kind"]]
        figures: dict[str, str] = {name: show_money(line[name], currency) for name in ("basis", "used") if name in line}
        figures |= {"percent": percentage(line.get("percent", "0")), "days": show_number(line.get("days", "0"))}
        if line["kind"] == "deductible" and Decimal(line.get("used", 0)):
            detail = _("%(basis)s, once in each claim. Earlier payments bore %(used)s of it.")
        told.append({**line, "label": str(label), "detail": str(detail) % figures})
    return told


def settle(claim: Claim, loss: Loss, damage: str, party: ThirdParty | None, code: str = "") -> Settlement:
    limits = ClaimLimits.as_paid(claim)
    cover, *others = limits.covers_for(damage, party, code)
    if others:
        names = "; ".join(f"{cover_name(each)} ({each.code})" for each in (cover, *others))
        raise NotAllowed(_("Several covers pay this. Choose one: %(covers)s.") % {"covers": names}, "cover")
    return _Working(limits, cover, loss).of(damage, party)


class _Working:
    def __init__(self, limits: ClaimLimits, cover: BoughtCover, loss: Loss) -> None:
        self.limits = limits
        self.claim = limits.claim
        self.cover = cover
        self.loss = loss
        self.settlement = Settlement(cover)
        self.payments = standing_payments(claim=self.claim)
        self.earlier = [payment for payment in self.payments if payment.changes.get("group") == cover.group]

    def of(self, damage: str, party: ThirdParty | None) -> Settlement:
        settlement = self.settlement
        rules = self.limits.rules
        reference = self.claim.cover.quote.version.decree.reference
        settlement.add(
            "loss", with_decimals(self.loss.amount, self.claim.cover.term), self.cover.coverage.source or reference
        )
        self._total_loss()
        if self.claim.shared_fault and (rule := rules.one("shared_fault")):
            self._keep("share", rules.figure_of(rule), rule.source)
        self._deductible()
        self._keep("coinsurance", figure_of(self.cover, "coinsurance"))
        limit = self.limits.tightest(self.cover, damage, party)
        if limit and not limit.left:
            raise at_most(limit.left, self.claim.currency, limit.words)
        if limit and settlement.net > limit.left:
            settlement.add("limit", limit.left - settlement.net, limit.source, basis=limit.amount, used=limit.used)
        return settlement

    def _percent_of(self, amount: Decimal, percent: Decimal) -> Decimal:
        return as_money(EXACT.divide(EXACT.multiply(amount, percent), HUNDRED), self.claim.cover.term)

    def _keep(self, kind: str, percent: Decimal | None, source: str = "") -> None:
        if percent is not None and (basis := self.settlement.net):
            self.settlement.add(kind, self._percent_of(basis, percent) - basis, source, percent=percent, basis=basis)

    def _in_earlier(self, *kinds: str) -> dict[int, Decimal]:
        amounts = {payment.pk: _sum_of(payment.working, *kinds) for payment in self.earlier}
        return {pk: amount for pk, amount in amounts.items() if amount}

    def _paid_net(self) -> dict[int, Decimal]:
        """What this claim's payments with no working took from the same covers."""
        return {
            payment.pk: share.amount
            for payment in self.payments
            for share in self.limits.shares_of[payment.pk]
            if share.group == self.cover.group and not payment.working
        }

    def _total_loss(self) -> None:
        mark = figure_of(self.cover, "total_loss")
        value = figure_of(self.cover, "insured_value")
        if mark is None or value is None:
            return
        value = self.limits.in_money(value)
        earlier = self._in_earlier(*_ASSESSING) | self._paid_net()
        damage = self.settlement.net + sum(earlier.values())
        is_total = damage * HUNDRED >= value * mark
        require_not_written_off(self.claim, ever=is_total)
        if is_total:
            self.settlement.after |= earlier.keys()
            self.settlement.add("total_loss", max(value - damage, -self.settlement.net), percent=mark, basis=value)
            self._depreciation(value)
        elif self.cover.coverage.total_loss_only:
            message = _("This cover pays only a total loss: damage of %(percent)s of %(value)s or more (%(source)s).")
            facts = {"percent": percentage(mark), "value": show_money(value, self.claim.currency)}
            raise NotAllowed(message % (facts | {"source": self.cover.coverage.source}), "amount")

    def _depreciation(self, value: Decimal) -> None:
        """From the first day of the term, for which the value was agreed."""
        highest = figure_of(self.cover, "depreciation") or ZERO
        stated = self.loss.depreciation_percent
        if stated is not None and not 0 <= stated <= highest:
            message = _("The yearly depreciation can be at most %(percent)s.") % {"percent": percentage(highest)}
            raise NotAllowed(message, "depreciation_percent")
        percent = highest if stated is None else stated
        days = Decimal((self.claim.occurred_on - self.claim.cover.term.starts).days)
        if amount := min(self._percent_of(EXACT.divide(value * days, YEAR_DAYS), percent), self.settlement.net):
            self.settlement.add("depreciation", -amount, percent=percent, basis=value, days=days)

    def _deductible(self) -> None:
        figure = figure_of(self.cover, "deductible")
        asked = self.cover.coverage.deductible_basis
        if not figure:
            return
        if asked and not self.loss.deductible_basis:
            raise NotAllowed(_("“%(question)s” needs an answer.") % {"question": pick(asked)}, "deductible_basis")
        basis = self.loss.deductible_basis if asked else None
        whole = self._percent_of(basis, figure) if basis else self.limits.in_money(figure)
        earlier = self._in_earlier("deductible")
        self.settlement.after |= earlier.keys()
        taken = min(max(whole + sum(earlier.values()), ZERO), self.settlement.net)
        self.settlement.add("deductible", ZERO - taken, basis=whole, used=ZERO - sum(earlier.values()))


def is_total_loss(payment: ClaimEvent) -> bool:
    return any(line["kind"] == "total_loss" for line in payment.working)


def require_not_written_off(claim: Claim, ever: bool) -> None:
    """An object is a total loss once in a term. Unless `ever`, only one on or before this claim's day counts."""
    same = {"claim__cover__term": claim.cover.term_id, "claim__cover__insured_object": claim.cover.insured_object_id}
    for payment in filter(is_total_loss, standing_payments(**same)):
        if ever or payment.claim.occurred_on <= claim.occurred_on:
            message = _("It has already been paid as a total loss, in claim %(number)s.")
            raise NotAllowed(message % {"number": payment.claim.number}, "amount")
