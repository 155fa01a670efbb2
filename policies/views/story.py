"""A policy's timeline as its page tells it: facts, claims and documents, the latest first."""

from typing import Any

from django.db.models import prefetch_related_objects

from accounts.models import User
from quotes.access import DECIDERS
from quotes.replay import corrected_rules

from ..models import ClaimEvent, Document, DocumentKind, Fact, MovementKind
from ..models.documents import PROOFS_OF_COVER
from ..money.pricing import Ground
from ..timeline.reversing import can_be_undone, needs_authority
from ..timeline.state import PolicyTimeline


def _undo_page(timeline: PolicyTimeline, fact: Fact, reader: User) -> str:
    if not can_be_undone(timeline, fact):
        return ""
    if fact.kind == MovementKind.VOID:
        return "undo_void" if reader.has_role(*DECIDERS) else ""
    return "" if not reader.insurer_id else "ask_to_void" if needs_authority(timeline, fact) else "undo"


def story_of(timeline: PolicyTimeline, reader: User) -> list[dict[str, Any]]:
    dossier = timeline.dossier
    payments = [payment for charge in dossier.charges for payment in charge.payments.all()]
    prefetch_related_objects(dossier.facts, "by")
    prefetch_related_objects(payments, "by")
    undone = {payment.reverses_id for payment in payments}
    void_receipts = {payment.document_id for payment in payments if payment.pk in undone}
    spent_covers = {cover.pk for cover in dossier.covers if cover.days <= 0}

    rules = corrected_rules(dossier.covers[-1].quote)

    def listed(document: Document) -> tuple[Document, str, bool]:
        shows_cover = document.kind in (*PROOFS_OF_COVER, DocumentKind.SCHEDULE)
        is_spent = document.pk in void_receipts or (shows_cover and document.cover_id in spent_covers)
        return document, rules.title_of(document.kind) or document.get_kind_display(), is_spent

    documents = list(timeline.policy.documents.defer("content"))
    entries = list[dict[str, Any]]()
    for fact in (each for each in dossier.facts if each.movements):
        movements = dossier.booked_by(fact)
        ground = movements[0].details.get("ground")
        keys = {movement.pk for movement in movements}
        entries.append(
            {
                "at": fact.recorded_at,
                "fact": fact,
                "by": fact.by,
                "movements": movements,
                "ground": Ground(ground).label if ground else "",
                "undoes": fact.reverses and dossier.facts[fact.reverses - 1],
                "is_undone": not timeline.holds(fact),
                "undo": _undo_page(timeline, fact, reader),
                "documents": [listed(each) for each in documents if each.movement_id in keys],
            }
        )
    events = ClaimEvent.objects.filter(claim__in=dossier.claims, document__isnull=False).select_related("by", "claim")
    about: dict[int, dict[str, Any]] = {
        payment.document_id: {"payment": payment, "by": payment.by} for payment in payments
    }
    about |= {event.document_id or 0: {"event": event, "by": event.by} for event in events}
    entries += [
        {"at": each.issued_at, "documents": [listed(each)], **about.get(each.pk, {})}
        for each in documents
        if not each.movement_id
    ]
    entries += [{"at": claim.recorded_at, "claim": claim} for claim in dossier.claims]
    return sorted(entries, key=lambda entry: entry["at"])[::-1]
