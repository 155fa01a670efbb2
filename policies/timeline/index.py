"""The columns by which policies and charges are listed and searched. They follow from the facts."""

from collections.abc import Mapping
from typing import Any

from django.db.models import Model

from common.batches import add, store_changes
from quotes.insured import Insured
from quotes.models import Quote
from quotes.replay import Rules
from tariffs.engine.spec.schemes import YEAR_DAYS
from tariffs.engine.term import DAY

from ..identity.details import name_key, object_label
from ..models import MovementKind, Policy
from ..money.billing import derived_charges
from .carried_risk import is_for_one_occasion, renewable_length
from .dossier import Dossier
from .imports import own_key
from .state import PolicyTimeline


def differing(row: Model, values: Mapping[str, Any]) -> dict[str, Any]:
    return {name: value for name, value in values.items() if getattr(row, name) != value}


def update_row(row: Model, values: Mapping[str, Any]) -> None:
    if changes := differing(row, values):
        vars(row).update(changes)
        store_changes(row, changes)


def _shown(quote: Quote, insured: Insured) -> dict[str, str]:
    names = {"holder_name": insured.holder_name, "name_key": name_key(insured.holder_name)}
    return {"category": quote.category, "object_label": object_label(insured), **names}


def show_on_policy(policy: Policy, quote: Quote, insured: Insured) -> None:
    vars(policy).update(_shown(quote, insured))
    if policy.pk is None:
        add(policy)
    else:
        policy.save()


def derived_policy(timeline: PolicyTimeline) -> dict[str, Any]:
    """What the policy's own row has to hold. One that was undone shows what it was issued for."""
    last = timeline.last_span or PolicyTimeline(timeline.dossier, timeline.facts[:1]).stages[0]
    cover = next((cover for cover in reversed(timeline.dossier.covers) if last.is_shown_by(cover)), None)
    own_number = timeline.facts[0].details.get("own_number", "")
    values = {
        **_shown(last.quote, last.insured),
        "particulars": last.particulars,
        "insured_object_id": cover and cover.insured_object_id,
        "starts": timeline.facts[0].starts,
        "own_number": own_number,
        "own_key": own_key(own_number),
    }
    ended = {"cancelled": True, "renewable": False, "renews_itself": False, "resumes_on": None, "notice_on": None}
    if not timeline.terms:
        return values | ended | {"until": timeline.facts[0].starts - DAY}
    *earlier, term = timeline.terms
    notice_on = next((fact.starts for fact in timeline.of_kind(MovementKind.NOTICE)), None)
    resumes_on = term.starts if earlier and earlier[-1].until + DAY < term.starts else None
    if timeline.cancellation:
        return (
            values
            | ended
            | {"until": timeline.cancellation.starts - DAY, "notice_on": notice_on, "resumes_on": resumes_on}
        )
    quote = timeline.stages_of(term)[0].quote
    has_its_length = renewable_length(quote.compiled_category, term.starts, term.until) is not None
    # An imported term may have any length. A short one can be renewed, but never turns into a year by itself.
    renewable = has_its_length or (quote.is_imported and not is_for_one_occasion(quote.compiled_category))
    is_lasting = has_its_length or (renewable and term.days >= YEAR_DAYS)
    return values | {
        "until": term.until,
        "cancelled": False,
        "renewable": renewable,
        "renews_itself": is_lasting and Rules(quote).one("automatic_renewal") is not None,
        "resumes_on": resumes_on,
        "notice_on": notice_on,
    }


def update_charges(dossier: Dossier) -> None:
    for charge, values in derived_charges(dossier):
        update_row(charge, values)
