"""Recognises the policies that an insurer already has in the register, by its own numbers for them."""

import re
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

from django.utils.translation import gettext as _

from common.acts import NotAllowed

from ..models import Fact, MovementKind, Policy
from ..timeline.imports import came_with_a_file, own_key
from .sold import PARTS, SoldPolicy

_FIGURES = re.compile(r"[0-9]+")


def is_one_number(one: str, other: str) -> bool:
    """Of two that have the same key. `26/1-11` and `26/11-1` have, and are two numbers."""
    return [*map(int, _FIGURES.findall(one))] == [*map(int, _FIGURES.findall(other))]


def differing_parts(one: dict[str, str], other: dict[str, str]) -> str:
    return ", ".join(str(label) for name, label in PARTS.items() if one.get(name) != other.get(name))


@dataclass
class _Earlier:
    policy: Policy
    digests: dict[str, str]
    went_with_its_file: bool
    was_suspect: bool
    is_void: bool

    @property
    def has_days(self) -> bool:
        return self.policy.starts <= self.policy.until


class KnownNumbers:
    """A few queries for a whole batch."""

    def __init__(self, insurer_id: int, decree_id: int, batch: Sequence[SoldPolicy]) -> None:
        # Naming the insurer in these queries could lead the database to the index of all its policies.
        alike = Policy.objects.filter(own_key__in={own_key(sold.own_number) for sold in batch}).order_by()
        own = {each.pk: each for each in alike if (each.insurer_id, each.decree_id) == (insurer_id, decree_id)}
        facts = defaultdict(list)
        for fact in Fact.objects.filter(policy__in=own).order_by("policy", "place").only("policy", "kind", "details"):
            facts[fact.policy_id].append(fact)
        self._by_key: dict[str, list[_Earlier]] = defaultdict(list)
        for key, policy in own.items():
            is_gone = len(facts[key]) > 1 and came_with_a_file(facts[key][-1])
            details = facts[key][0].details
            is_void = policy.until < policy.starts and any(fact.kind == MovementKind.VOID for fact in facts[key])
            self._by_key[policy.own_key].append(
                _Earlier(policy, details["digests"], is_gone, "suspect_from" in details, is_void)
            )
        numbered = Policy.objects.filter(number__in={sold.own_number.upper() for sold in batch}).order_by()
        self._in_register = {
            number for number, whose in numbered.values_list("number", "insurer") if whose == insurer_id
        }

    def policy_of(self, sold: SoldPolicy) -> Policy | None:
        """The one that it was imported as. Raises `NotAllowed` if its number is that of a policy with other details.

        One that was undone on its own stays undone, and leaves its number to a row that corrects it.
        """
        if sold.own_number.upper() in self._in_register:
            raise NotAllowed(_("This is the number of a policy that is already in the register."))
        earlier = [each for each in self._by_key[own_key(sold.own_number)] if not each.went_with_its_file]
        earlier.sort(key=lambda each: not each.has_days)
        for each in earlier:
            if each.digests == sold.digests and each.has_days:
                return each.policy
        for each in earlier:
            if each.has_days and is_one_number(each.policy.own_number, sold.own_number):
                message = _(
                    "This number is already in the register, as policy %(number)s, with different details: %(parts)s. "
                    "Nothing was changed."
                )
                raise NotAllowed(
                    message % {"number": each.policy, "parts": differing_parts(each.digests, sold.digests)}
                )
        return next((each.policy for each in earlier if each.digests == sold.digests), None)

    def was_voided(self, sold: SoldPolicy) -> bool:
        return any(each.is_void for each in self._by_key[own_key(sold.own_number)])

    def is_correction(self, sold: SoldPolicy) -> bool:
        """Whether an import that raised no suspicion already gave this object cover from this day."""
        earlier = (each for each in self._by_key[own_key(sold.own_number)] if not each.was_suspect)
        return any(all(each.digests[name] == sold.digests[name] for name in ("object", "starts")) for each in earlier)
