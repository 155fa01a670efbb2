"""Builds each policy again from its facts, and names whatever its rows say otherwise."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from typing import Any

from django.db.models import prefetch_related_objects
from django.utils.translation import gettext as _

from accounts.models import Jurisdiction
from policies.identity.linking import Linker, what_it_names
from policies.identity.numbers import Formats
from policies.models import Cover, Document, DocumentKind, Fact, Movement, MovementKind, Policy
from policies.models.facts import OPENINGS
from policies.money.billing import derived_charges, uncharged
from policies.money.prices import Price
from policies.money.pricing import price_steps, total_of
from policies.timeline.covers import rows_for
from policies.timeline.dossier import Dossier, dossiers_of
from policies.timeline.flags import derived_flags, flag_names, what_it_says
from policies.timeline.index import derived_policy, differing
from policies.timeline.state import PolicyTimeline
from quotes.insured import IDENTIFIERS

from ..log import seal
from .base import Fault, Tally, pages

_DAYS = {"starts", "until", "cancelled", "resumes_on"}
Printed = dict[int, list[tuple[Any, Any]]]


def check_policies(tally: Tally) -> Iterator[Fault]:
    linkers = {
        pk: Linker(each) for pk, each in Formats.of_each(Jurisdiction.objects.values_list("pk", flat=True)).items()
    }
    for page in pages(
        Policy.objects.select_related("insurer", "jurisdiction").prefetch_related(
            "identifiers", "flag_rows", "void_requests"
        )
    ):
        dossiers = dossiers_of(page)
        printed = _printed(page)
        prefetch_related_objects([claim for each in dossiers for claim in each.claims], "events")
        for dossier in dossiers:
            causes = _differences(dossier, linkers[dossier.policy.jurisdiction_id], printed)
            try:
                for cause in causes:
                    yield Fault(dossier.policy.number, cause)
            except Exception as error:
                # Whatever was done to these rows, the others still have to be checked.
                cause = _("It cannot be built again from its facts (%(error)s).") % {"error": type(error).__name__}
                yield Fault(dossier.policy.number, cause)
        tally.policies += len(page)


def _printed(policies: Sequence[Policy]) -> Printed:
    documents = Document.objects.filter(policy__in=policies, kind__in=(DocumentKind.CERTIFICATE, DocumentKind.SCHEDULE))
    found = defaultdict(list)
    for cover, holder, things in documents.order_by().values_list("cover", "content__holder", "content__object"):
        found[cover].append((holder, things))
    return found


def _differences(dossier: Dossier, linker: Linker, printed: Printed) -> Iterator[str]:
    if not _owners_agree(dossier):
        yield _("Its insurer, jurisdiction or tariff is not the one that it was issued under.")
    if not all(_keys_agree(cover) for cover in dossier.covers) or not _records_agree(dossier, linker):
        yield _("Its holder or its object is filed under another number than its own.")
    if not all(_is_as_printed(cover, *says) for cover in dossier.covers for says in printed.get(cover.pk, ())):
        yield _("Its holder or its object is not the one that its documents name.")
    if not _facts_agree(dossier):
        yield _("Its facts are not those that its movements recorded.")
    if any(uncharged(dossier, term) for term in dossier.terms):
        yield _("Its instalments and refunds do not add up to its premium, levies and fees.")
    if any(differing(charge, values) for charge, values in derived_charges(dossier)):
        yield _("What it shows as paid or owed is not what its payments give.")
    timeline = PolicyTimeline(dossier)
    if any(
        total_of(price_steps(timeline, term)) != Price.total_of(dossier.movements_of(term)) for term in dossier.terms
    ):
        yield _("What is booked on it is not the price of its quotes.")
    (pairs, spare) = rows_for(timeline)
    changed = differing(dossier.policy, derived_policy(timeline))
    as_derived = all(row and (row.until, row.ended) == (span.until, span.ended) for span, row in pairs)
    if not as_derived or any(cover.days > 0 or not cover.ended for cover in spare) or changed.keys() & _DAYS:
        yield _("Its days of cover are not those that its history gives.")
    elif changed:
        yield _("Its details are not those that its history gives.")
    flags = derived_flags(timeline)
    policy = dossier.policy
    same_rows = set(map(what_it_says, flags)) == set(map(what_it_says, policy.flag_rows.all()))
    if not same_rows or policy.flags != flag_names(flags, policy.void_requests.all(), policy.is_imported):
        yield _("Its flags are not those that its history gives.")


def _owners_agree(dossier: Dossier) -> bool:
    """Movements and quotes are sealed, so the others are compared with them."""
    policy = dossier.policy
    dated: tuple[Any, ...] = (policy, *dossier.movements, *dossier.covers, *dossier.claims)
    rows = (*dated, *dossier.charges, *(term.quote for term in dossier.terms))
    return len({(row.insurer_id, row.jurisdiction_id) for row in rows}) == len({row.decree_id for row in dated}) == 1


def _keys_agree(cover: Cover) -> bool:
    insured = cover.insured
    names = [name for name in IDENTIFIERS if not (cover.route and name == "plate")]
    same_object = all(getattr(cover, name) == insured.identifiers.get(name, "") for name in names)
    return same_object and (cover.holder_key, cover.category) == (insured.holder_key, cover.quote.category)


def _records_agree(dossier: Dossier, linker: Linker) -> bool:
    stored = {what_it_names(each): each.key for each in dossier.policy.identifiers.all()}
    borne = [each for cover in dossier.covers if cover.days > 0 for each in linker.identifiers(cover)]
    return all(stored.get(what_it_names(each)) == each.key for each in borne)


def _is_as_printed(cover: Cover, holder: Any, things: Any) -> bool:
    insured = cover.insured
    named = {text for _label, text in things or ()}
    same_holder = bool(holder) and (holder["name"], holder["id"]) == (insured.holder_name, insured.holder_id)
    return same_holder and all(getattr(insured, name) in {"", *named} for name in IDENTIFIERS)


def _facts_agree(dossier: Dossier) -> bool:
    """Each movement belongs to one fact, and seals it. Only a wrong booking of release 0.1.0 has no movement."""
    places = Counter(place for fact in dossier.facts for place in fact.movements)
    if places != Counter(range(1, len(dossier.movements) + 1)):
        return False
    for place, fact in enumerate(dossier.facts, 1):
        movements = dossier.booked_by(fact)
        if fact.place != place or not (movements or fact.kind == MovementKind.MISBOOKING):
            return False
        if movements and not _is_recorded_by(fact, movements[0]):
            return False
        if fact.kind in OPENINGS and fact.term.opening != fact.details.get("opening", {}):
            return False
    return True


def _is_recorded_by(fact: Fact, movement: Movement) -> bool:
    if movement.fact_seal:
        return movement.fact_seal == seal(fact)
    # A movement of release 0.1.0 is the sealed record from which its fact was read.
    same_day = fact.starts == movement.starts or movement.kind == MovementKind.NOTICE
    same_kind = fact.kind in (movement.kind, MovementKind.ISSUE, MovementKind.REVERSAL)
    recorded = (fact.term_id, fact.recorded_on, fact.recorded_at) == (movement.term_id, movement.booked_on, movement.at)
    return same_day and same_kind and recorded
