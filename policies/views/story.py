"""A policy's timeline as its page tells it: facts, claims and documents, the latest first."""

from typing import Any

from django.db.models import prefetch_related_objects

from ..models import Document, DocumentKind, Fact
from ..money.pricing import Ground
from ..timeline.reversing import can_be_undone, needs_authority
from ..timeline.state import PolicyTimeline


def _undo_page(timeline: PolicyTimeline, fact: Fact) -> str:
    if not can_be_undone(timeline, fact):
        return ""
    return "ask_to_void" if needs_authority(timeline, fact) else "undo"


def story_of(timeline: PolicyTimeline) -> list[dict[str, Any]]:
    dossier = timeline.dossier
    prefetch_related_objects(dossier.facts, "by")
    payments = [payment for charge in dossier.charges for payment in charge.payments.all()]
    undone = {payment.reverses_id for payment in payments}
    void_receipts = {payment.document_id for payment in payments if payment.pk in undone}
    spent_covers = {cover.pk for cover in dossier.covers if cover.days <= 0}

    def listed(document: Document) -> tuple[Document, bool]:
        shows_cover = document.kind in (DocumentKind.CERTIFICATE, DocumentKind.SCHEDULE)
        return document, document.pk in void_receipts or (shows_cover and document.cover_id in spent_covers)

    documents, entries = list(timeline.policy.documents.defer("content")), list[dict[str, Any]]()
    for fact in (each for each in dossier.facts if each.movements):
        movements = dossier.booked_by(fact)
        ground, keys = movements[0].details.get("ground"), {movement.pk for movement in movements}
        entries.append(
            {
                "at": fact.recorded_at,
                "fact": fact,
                "movements": movements,
                "ground": Ground(ground).label if ground else "",
                "undoes": fact.reverses and dossier.facts[fact.reverses - 1],
                "is_undone": not timeline.holds(fact),
                "undo": _undo_page(timeline, fact),
                "documents": [listed(each) for each in documents if each.movement_id in keys],
            }
        )
    entries += [{"at": each.issued_at, "documents": [listed(each)]} for each in documents if not each.movement_id]
    entries += [{"at": claim.recorded_at, "claim": claim} for claim in dossier.claims]
    return sorted(entries, key=lambda entry: entry["at"])[::-1]
