"""Which of a policy's covers answers for a kind of damage, and for the person who is paid."""

from collections.abc import Sequence
from dataclasses import dataclass

from django.utils.translation import gettext as _

from common.acts import NotAllowed
from common.language import pick
from quotes.insured import normalised
from quotes.replay import Rules, corrected_rules
from spreadsheets import fold
from tariffs.engine.covers import BoughtCover
from tariffs.engine.spec import Coverage
from tariffs.models import Damage, Payee

from ..identity.numbers import Formats
from ..models import Claim, ThirdParty
from ..timeline.victims import LIMITS


def rules_of(claim: Claim) -> Rules:
    return corrected_rules(claim.cover.quote)


def covers_of(rules: Rules) -> list[BoughtCover]:
    """A tariff that states none pays third parties for injury, property, and whatever else it has a limit for."""
    if rules.states_covers:
        return rules.covers
    limited = {rule.subject for rule in rules.all(*LIMITS) if rules.figure_of(rule) is not None}
    paid = [damage.value for damage in Damage if damage in (Damage.BODILY, Damage.PROPERTY, *limited)]
    return [BoughtCover(Coverage.model_validate({"code": "liability", "damages": paid}), {})]


def cover_name(cover: BoughtCover) -> str:
    label = pick(cover.coverage.label, _("Liability to third parties"))
    return f"{label} · {pick(cover.item.label, cover.item.code)}" if cover.item else label


def damages(claim: Claim) -> list[Damage]:
    covers = covers_of(rules_of(claim))
    return [damage for damage in Damage if any(cover.coverage.pays_for(damage) for cover in covers)]


def payees(claim: Claim) -> list[Payee]:
    covers = covers_of(rules_of(claim))
    return [payee for payee in Payee if any(cover.coverage.payee == payee for cover in covers)]


@dataclass(frozen=True)
class Claimant:
    """One person has one limit, however often and in whatever spelling they are added."""

    number: str = ""
    name: str = ""

    @classmethod
    def of(cls, party: ThirdParty | None, formats: Formats) -> "Claimant":
        if party is None:
            return cls()
        numbers = formats.of_party(party.identity) if any(map(str.isdigit, party.identity)) else []
        return cls(numbers[0].key if numbers else "", fold(party.name))

    def is_same(self, other: "Claimant") -> bool:
        """Namesakes are two people only if both have a number."""
        return self.number == other.number if self.number and other.number else self.name == other.name


def _roles_of(party: ThirdParty | None, holder_key: str, is_named: bool) -> list[str]:
    """The likeliest first. A party with no stated role may stand for whoever the policy pays, as in release 0.1.0."""
    if party is None:
        return [Payee.HOLDER]
    if party.role:
        return [party.role]
    own = [Payee.HOLDER] if normalised(party.identity) == holder_key else []
    return [*own, *(payee for payee in Payee if not (is_named and payee == Payee.HOLDER))]


def covers_that_pay(
    covers: Sequence[BoughtCover], damage: str, party: ThirdParty | None, code: str, holder_key: str
) -> list[BoughtCover]:
    """With no `code` there may be several, each with limits of its own. With no `party`, the holder is paid."""
    named = [cover for cover in covers if code in ("", cover.code, cover.coverage.code)]
    if not named and code:
        raise NotAllowed(_("The policy has no such cover."), "cover")
    paying = [cover for cover in named if cover.coverage.pays_for(damage)]
    if not paying:
        message = _("That cover does not pay that kind of damage.")
        raise NotAllowed(message if code else _("The policy does not cover that kind of damage."), "damage")
    for role in _roles_of(party, holder_key, bool(code)):
        if found := [cover for cover in paying if cover.coverage.payee == role]:
            return found
    whom = dict.fromkeys(str(Payee(cover.coverage.payee).label) for cover in paying)
    sources = "; ".join(dict.fromkeys(filter(None, (cover.coverage.source for cover in paying))))
    payees = ", ".join(whom) + (f" ({sources})" if sources else "")
    raise NotAllowed(_("This damage is paid only to: %(payees)s.") % {"payees": payees}, "third_party")
