"""The claims in which a person was the holder, the owner, the driver or a claimant."""

from collections import defaultdict
from typing import Any

from django.utils.translation import gettext as _

from policies.models import Claim, ClaimEvent, ThirdParty

from .person import ROLES, Person
from .sections import Section, role_label


def _roles_by_claim(person: Person) -> dict[int, list[str]]:
    roles = defaultdict(list)
    for role in ROLES:
        covers = [cover.pk for cover in person.covers if person.is_party(cover, role)]
        for pk in Claim.objects.filter(cover__in=covers).values_list("pk", flat=True):
            roles[pk].append(role_label(role))
    with_driver = Claim.objects.filter(jurisdiction=person.jurisdiction).exclude(driver="").order_by()
    for pk, driver in with_driver.values_list("pk", "driver").iterator():
        if person.has_number(driver):
            roles[pk].append(role_label("driver"))
    return roles


def _recorded(claim: Claim) -> str:
    """The facts that were ticked, in the words of the form."""
    names = ("injuries", "intoxication", "state_vehicle", "theft_reported", "shared_fault")
    fields: list[Any] = [Claim._meta.get_field(name) for name in names if getattr(claim, name)]
    return "; ".join(filter(None, [*(str(field.verbose_name) for field in fields), claim.evidence]))


def claims(person: Person) -> Section:
    roles = _roles_by_claim(person)
    rows = [
        [
            claim.number,
            claim.insurer.name,
            ", ".join(roles[claim.pk]),
            claim.occurred_on,
            claim.description,
            claim.get_cause_display(),
            _recorded(claim),
            claim.paid,
            claim.reserve,
            claim.currency,
            _("Claim voided") if claim.voided_on else _("Closed") if claim.closed_on else "",
        ]
        for claim in Claim.objects.filter(pk__in=roles).select_related("insurer").order_by("pk")
    ]
    headings = [
        _("Claim"),
        _("Insurer"),
        _("Role"),
        _("Day of the accident"),
        _("Description"),
        _("Cause"),
        _("Details"),
    ]
    return Section(_("Claims"), [*headings, _("Paid"), _("Reserve"), _("Currency"), _("Status")], rows)


def as_claimant(person: Person) -> Section:
    """A row for each entry on a claim that names them."""
    everyone = ThirdParty.objects.filter(claim__jurisdiction=person.jurisdiction).order_by()
    named = everyone.values_list("pk", "identity", "name").iterator()
    theirs = [pk for pk, number, name in named if person.is_named(number, name)]
    rows: list[list[Any]] = []
    for party in ThirdParty.objects.filter(pk__in=theirs).select_related("claim__insurer"):
        claim = party.claim
        who = [claim.number, claim.insurer.name, claim.occurred_on, party.name, party.identity, party.contact]
        for event in ClaimEvent.objects.filter(claim=claim, third_party=party):
            what = " · ".join(filter(None, [event.get_kind_display(), event.get_damage_display()]))
            rows.append([*who, what, event.day, event.booked_on, event.paid, claim.currency, event.note])
    headings = [
        _("Claim"),
        _("Insurer"),
        _("Day of the accident"),
        _("Name"),
        _("Identity or tax number"),
        _("Contact"),
    ]
    return Section(
        _("As a claimant"), [*headings, _("Act"), _("Day"), _("When"), _("Paid"), _("Currency"), _("Why")], rows
    )
