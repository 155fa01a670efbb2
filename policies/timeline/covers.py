"""Brings a policy's rows of cover up to its timeline."""

from collections.abc import Sequence
from datetime import date
from typing import Any

from common.batches import add
from common.period import Period
from quotes.insured import Insured
from quotes.models import Quote
from tariffs.engine.term import DAY

from ..history.drivers import index_drivers
from ..identity.linking import ROLES, Linker, linker_of, record_of, retire_identifiers, store_identifiers
from ..models import Cover, Ending, Identifier, Term
from .imports import is_import
from .occupancy import require_object_free
from .state import PolicyTimeline, Span


def new_cover(term: Term, quote: Quote, insured: Insured, starts: date, until: date, **more: Any) -> Cover:
    """Not stored."""
    identifiers = insured.identifiers
    if more.get("route"):
        identifiers.pop("plate", None)
    return Cover(
        **{name: getattr(term.policy, name) for name in ("insurer", "jurisdiction", "decree_id")},
        **identifiers,
        **more,
        policy=term.policy,
        term=term,
        quote=quote,
        category=quote.category,
        details=insured.as_json(),
        holder_key=insured.holder_key,
        starts=starts,
        until=until,
    )


def open_cover(
    term: Term,
    quote: Quote,
    insured: Insured,
    starts: date,
    until: date,
    route: str = "",
    *,
    linker: Linker | None = None,
    siblings: Sequence[Cover] = (),
    corrects: Cover | None = None,
    held: Sequence[tuple[int | None, Period]] = (),
    may_overlap: bool = False,
    **more: Any,
) -> Cover:
    """`held` lists the objects and days that the policy covered already, which need no second look."""
    cover = new_cover(term, quote, insured, starts, until, route=route, **more)
    if linker is None:
        linker = linker_of(cover.jurisdiction_id)
        linker.hold([insured])
    linker.link(cover, siblings, corrects)
    if not may_overlap:
        _require_gained_days_free(cover, held, linker)
    linker.vacancies.note_cover(add(cover))
    index_drivers(cover, linker.formats)
    return cover


def _require_gained_days_free(cover: Cover, held: Sequence[tuple[int | None, Period]], linker: Linker) -> None:
    """Two covers that were found to be of one object later on can still be endorsed and ended."""
    starts = cover.starts
    for record, period in sorted(held, key=lambda each: each[1].starts):
        if record == cover.insured_object_id and starts in period and not cover.route:
            starts = period.until + DAY
    if starts <= cover.until:
        require_object_free(cover, starts, cover.until, linker, but_for_known=True)


def end_cover(cover: Cover, first_day_without: date, ending: Ending | str) -> None:
    cover.until = max(first_day_without, cover.starts) - DAY
    cover.ended = ending
    cover.save(update_fields=["until", "ended"])


def rows_for(timeline: PolicyTimeline) -> tuple[list[tuple[Span, Cover | None]], list[Cover]]:
    """Each span with the row that shows it, if one does, and the rows that show none."""
    spare = sorted(timeline.dossier.covers, key=lambda cover: (cover.days > 0, cover.pk), reverse=True)
    pairs = []
    # A policy that is cancelled from its first day keeps the row of its first span, with no days.
    for span in [
        *timeline.spans,
        *(stage for stage in timeline.stages if stage.ended == Ending.CANCELLED and not stage.days),
    ]:
        row = next((cover for cover in spare if span.is_shown_by(cover)), None)
        if row:
            spare.remove(row)
        if row or span.days:
            pairs.append((span, row))
    return pairs, spare


def ending_of_spare(timeline: PolicyTimeline, cover: Cover) -> Ending:
    is_replaced = not cover.route and timeline.span_at(cover.starts) and cover.term in timeline.terms
    return Ending.REPLACED if is_replaced else Ending.CANCELLED


def update_covers(timeline: PolicyTimeline, linker: Linker, is_correction: bool = False) -> list[Cover]:
    """Gives the rows that are new, or that have gained days."""
    dossier = timeline.dossier
    records = (record_of(cover, role) for cover in dossier.covers for role in ROLES)
    linker.hold([span.insured for span in timeline.spans], records)
    pairs, spare = rows_for(timeline)
    before = [(cover, cover.period) for cover in dossier.covers if cover.days > 0 and not cover.route]
    # A correction may give the same record another number, whose days nobody has looked at.
    held = [] if is_correction else [(cover.insured_object_id, period) for cover, period in before]
    stored = dossier.read_once(Identifier)
    for cover in spare:
        if cover.days > 0:
            end_cover(cover, cover.starts, ending_of_spare(timeline, cover))
    retire_identifiers(linker, stored, [row for span, row in pairs if row and span.days])
    grown = []
    for span, row in pairs:
        if row is None:
            wrong = next((cover for cover, period in before if span.starts in period), None)
            same_numbers = wrong and wrong.insured.identifiers == span.insured.identifiers
            row = open_cover(
                *(span.term, span.quote, span.insured, span.starts, span.until, span.route),
                linker=linker,
                siblings=dossier.covers,
                corrects=wrong if is_correction and not span.route else None,
                held=[(wrong.insured_object_id, span.period)] if is_correction and wrong and same_numbers else held,
                may_overlap=is_import(timeline.facts[-1]),
                hour=span.hour,
                particulars=span.particulars,
                ended=span.ended,
            )
            dossier.covers.append(row)
            grown.append(row)
        elif (row.until, row.ended) != (span.until, span.ended):
            gains_days = span.until > row.until
            end_cover(row, span.until + DAY, span.ended)
            if gains_days:
                _require_gained_days_free(row, held, linker)
                linker.vacancies.note_cover(row)
                grown.append(row)
    store_identifiers(linker, stored, grown)
    return grown
