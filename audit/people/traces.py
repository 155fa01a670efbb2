"""What is held on a person outside any policy. No index knows these numbers, so the jurisdiction's rows are read."""

from collections.abc import Iterator
from typing import Any

from django.db.models import QuerySet
from django.db.models.fields.json import KT
from django.utils.translation import gettext as _

from accounts.models import AuditEntry
from common.language import show_moment
from fleets.models import BookRow, FleetRow
from policies.models import DeclaredPeriod
from policies.models.declared import DeclaredClaim
from quotes.drivers import named_drivers
from quotes.models import Quote
from tariffs.catalogue import tariff_of
from tariffs.models import Cause, TariffVersion

from ..log import Action
from .person import ROLES, Person
from .sections import Section, answers_of, details_of, object_of, role_label


def _naming(person: Person, rows: QuerySet[Any], details: str) -> Iterator[tuple[int, str]]:
    """Each row's key with the role in which its JSON `details` name the person."""
    columns = [KT(f"{details}__{role}_{part}") for role in ROLES for part in ("id", "name")]
    for pk, holder_id, holder_name, owner_id, owner_name in rows.order_by().values_list("pk", *columns).iterator():
        if person.is_named(holder_id, holder_name):
            yield pk, "holder"
        if person.is_named(owner_id, owner_name):
            yield pk, "owner"


def _driving(person: Person) -> Iterator[tuple[int, str]]:
    for version in TariffVersion.objects.filter(decree__jurisdiction=person.jurisdiction, document__isnull=False):
        for code, category in tariff_of(version).categories.items():
            quoted = Quote.objects.filter(version=version, category=code).order_by().values_list("pk", "request")
            for pk, request in quoted.iterator() if category.has_rule("driver_history") else ():
                if any(map(person.has_number, named_drivers(category, request.get("risk")))):
                    yield pk, "driver"


def quotes(person: Person) -> Section:
    """Issued or not."""
    filed = Quote.objects.filter(jurisdiction=person.jurisdiction)
    found = sorted([*_naming(person, filed, "insured"), *_driving(person)])
    by_key = filed.select_related("insurer").in_bulk([pk for pk, _role in found])
    rows = []
    for pk, role in found:
        quote = by_key[pk]
        said = [details_of(quote.insured, role), object_of(quote.insured), answers_of(quote, person, role)]
        premium = quote.premium if role == "holder" else None
        rows.append([quote.number, quote.insurer.name, role_label(role), quote.starts, *said, premium, quote.currency])
    headings = [_("Quote"), _("Insurer"), _("Role"), _("First day"), _("Details"), _("Insured object"), _("Answers")]
    return Section(_("Quotes"), [*headings, _("Premium"), _("Currency")], rows)


def fleet_rows(person: Person) -> Section:
    unfiled = FleetRow.objects.filter(fleet__jurisdiction=person.jurisdiction, quote=None, proposal__isnull=False)
    found = dict(_naming(person, unfiled, "proposal__filing"))
    rows = []
    for row in unfiled.filter(pk__in=found).select_related("fleet__insurer").order_by("pk"):
        details = (row.proposal or {})["filing"]
        rows.append([row.fleet.insurer.name, row.fleet.name, details_of(details, found[row.pk]), object_of(details)])
    return Section(_("Fleet files"), [_("Insurer"), _("File"), _("Details"), _("Insured object")], rows)


def waiting_imports(person: Person) -> Section:
    """Once an import has ended, its rows no longer name anybody."""
    waiting = BookRow.objects.filter(book__jurisdiction=person.jurisdiction, sold__isnull=False)
    found = dict(_naming(person, waiting, "sold__insured"))
    rows = []
    for row in waiting.filter(pk__in=found).select_related("book__insurer").order_by("pk"):
        details = (row.sold or {})["insured"]
        rows.append([row.book.insurer.name, row.book.name, details_of(details, found[row.pk]), object_of(details)])
    return Section(
        _("Policies waiting to be imported"), [_("Insurer"), _("File"), _("Details"), _("Insured object")], rows
    )


def declared(person: Person) -> Section:
    periods = DeclaredPeriod.objects.filter(pk__in=person.numbers().values("period"))
    rows = [
        [
            period.insurer.name,
            period.declaration.status_words,
            period.holder_key,
            object_of(vars(period)),
            period.starts,
            period.until,
            period.premium,
            "; ".join(map(_declared_claim, period.claims)),
            "; ".join(map(str, period.opening.values())),
        ]
        for period in periods.select_related("insurer", "declaration").order_by("starts", "pk")
    ]
    headings = [_("Insurer"), _("Status"), _("Identity or tax number"), _("Insured object"), _("First day")]
    return Section(_("Declared history"), [*headings, _("Last day"), _("Premium"), _("Claims"), _("Class")], rows)


def _declared_claim(claim: DeclaredClaim) -> str:
    return " · ".join(filter(None, [claim.get("day"), str(Cause(claim["cause"]).label), claim.get("amount")]))


def look_ups(person: Person) -> Section:
    """It names the insurer or the authority that looked, and not their employee."""
    actions = (Action.HISTORY_LOOKED_UP, Action.PERSON_SEARCHED, Action.PERSON_EXPORTED)
    entries = AuditEntry.objects.filter(action__in=actions, jurisdiction=person.jurisdiction).order_by("sequence")
    rows = [
        [show_moment(at), str(Action(action).label), insurer or person.jurisdiction.authority, subject]
        for at, action, insurer, subject in entries.values_list("at", "action", "insurer__name", "subject").iterator()
        if _is_about(person, action, subject)
    ]
    return Section(_("Look-ups and searches"), [_("When"), _("Act"), _("Who"), _("Searched for")], rows)


def _is_about(person: Person, action: str, subject: str) -> bool:
    if action == Action.HISTORY_LOOKED_UP:
        # The object's numbers follow the person's.
        return person.has_number(subject.partition(" ")[0])
    return person.has_number(subject) or person.has_name(subject)
