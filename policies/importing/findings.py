"""What is reported about a policy that enters all the same. It is stored as figures, and worded for each reader."""

from collections.abc import Iterable
from typing import Required, TypedDict

from django.db import models
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from common.language import show_day, show_money

from ..models import FlagKind


class Finding(TypedDict, total=False):
    """It has a `kind`, and whatever `words_of` needs for that kind."""

    kind: Required[str]
    text: str
    days: int
    premium: str
    limit: str
    currency: str
    starts: str
    until: str
    row: int
    policy: str
    is_own: bool


class FindingKind(models.TextChoices):
    BELOW_MINIMUM = "below_minimum", gettext_lazy("Below the minimum")
    ABOVE_MAXIMUM = "above_maximum", gettext_lazy("Above the maximum")
    BETWEEN = "between", gettext_lazy("Between the two lawful premiums")
    UNSOLD_LENGTH = "unsold_length", gettext_lazy("A length that the tariff does not sell")
    REFERRAL = "referral", gettext_lazy("A risk that the authority prices")
    NO_RATE = "no_rate", gettext_lazy("No rate in the tariff")
    NOT_IN_FORCE = "not_in_force", gettext_lazy("No tariff on its first day")
    OVERLAP = "overlap", gettext_lazy("Insured twice on the same days")
    NEW_BUSINESS = "new_business", gettext_lazy("Looks like new business")
    VOIDED_BEFORE = "voided_before", gettext_lazy("The authority has voided an earlier import of it")
    UNUSUAL_PREMIUM = "unusual_premium", gettext_lazy("Unusually high premium")
    ENDED = "ended", gettext_lazy("Already ended")
    DOUBTFUL_NUMBER = "doubtful_number", gettext_lazy("Doubtful number")
    CLASS_UNUSED = "class_unused", gettext_lazy("Class not used")


OFF_PRICE = (FindingKind.BELOW_MINIMUM, FindingKind.ABOVE_MAXIMUM, FindingKind.BETWEEN)
_FLAGS: dict[str, FlagKind] = {
    FindingKind.BELOW_MINIMUM: FlagKind.BELOW_MINIMUM,
    FindingKind.ABOVE_MAXIMUM: FlagKind.ABOVE_MAXIMUM,
    FindingKind.BETWEEN: FlagKind.OFF_TARIFF,
    FindingKind.UNSOLD_LENGTH: FlagKind.OFF_TARIFF,
    FindingKind.REFERRAL: FlagKind.OFF_TARIFF,
    FindingKind.NO_RATE: FlagKind.OFF_TARIFF,
    FindingKind.NOT_IN_FORCE: FlagKind.OFF_TARIFF,
    FindingKind.NEW_BUSINESS: FlagKind.NEW_BUSINESS,
    FindingKind.VOIDED_BEFORE: FlagKind.VOIDED_BEFORE,
}


def flags_for(findings: Iterable[Finding]) -> list[FlagKind]:
    """An overlap and a doubtful number raise their own."""
    return list(dict.fromkeys(_FLAGS[each["kind"]] for each in findings if each["kind"] in _FLAGS))


def _of_overlap(finding: Finding, for_authority: bool) -> str:
    facts = {"starts": show_day(finding["starts"]), "until": show_day(finding["until"])}
    if "row" in finding:
        return _("From %(starts)s to %(until)s, row %(row)s insures it too.") % (facts | {"row": finding["row"]})
    if finding["is_own"] or for_authority:
        message = _("From %(starts)s to %(until)s, policy %(number)s insures it too.")
        return message % (facts | {"number": finding["policy"]})
    return _("From %(starts)s to %(until)s, another insurer insures it too.") % facts


def _detail(finding: Finding, for_authority: bool) -> str:
    if finding["kind"] == FindingKind.OVERLAP:
        return _of_overlap(finding, for_authority)
    if "limit" in finding:
        currency = finding["currency"]
        amounts = {"premium": show_money(finding["premium"], currency), "limit": show_money(finding["limit"], currency)}
        return _("It was sold for %(premium)s, and the tariff gives %(limit)s.") % amounts
    if "days" in finding:
        return _("Days of cover: %(days)s.") % finding
    if finding["kind"] == FindingKind.NEW_BUSINESS:
        message = _("It begins on %(day)s, when it could have been issued in the register.")
        return message % {"day": show_day(finding["starts"])}
    return finding.get("text", "")


def words_of(finding: Finding, for_authority: bool = False) -> str:
    """Only the authority is told which policy of another insurer is meant."""
    return f"{FindingKind(finding['kind']).label}. {_detail(finding, for_authority)}".strip()
