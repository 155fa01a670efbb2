"""Brings a policy's rows of cover up to its timeline. One object never has two compulsory covers on one day."""

from collections.abc import Mapping, Sequence
from datetime import date
from functools import reduce
from operator import or_
from typing import Any

from django.db.models import Q
from django.utils.translation import gettext as _

from common.acts import NotAllowed
from common.language import show_day
from quotes.insured import Insured
from quotes.models import Quote
from tariffs.engine.term import DAY

from ..history.drivers import index_drivers
from ..identity.linking import Linker, retire_identifiers, store_identifiers
from ..identity.numbers import Formats
from ..models import Cover, Ending, Term
from .state import PolicyTimeline, Span


def any_of(identifiers: Mapping[str, str]) -> Q:
    return reduce(or_, (Q(**{name: key}) for name, key in identifiers.items()))


def other_cover(cover: Cover, starts: date, until: date, linker: Linker) -> Cover | None:
    """The latest that the same object has on any of those days. A number typed alike counts, whatever its record."""
    numbers = linker.numbers(cover, "insured_object")
    if not numbers:
        return None
    records = {cover.insured_object_id, *linker.directory.find(numbers)} - {None}
    same_object = Q(insured_object__in=records) | any_of({number.kind: number.written for number in numbers})
    others = Cover.objects.filter(same_object, decree=cover.decree_id).during(starts, until).exclude(pk=cover.pk)
    if not cover.route:
        others = others.exclude(policy=cover.policy_id, route="")
    return others.order_by("-until").first()


def require_object_free(cover: Cover, starts: date, until: date, linker: Linker) -> None:
    """Call it within an act: the register's lock is what keeps two requests from both finding no overlap."""
    other = other_cover(cover, starts, until, linker)
    if other is None:
        return
    own, theirs = (linker.numbers(each, "insured_object") for each in (cover, other))
    field = next((number.kind for number in own if any(number.key == each.key for each in theirs)), own[0].kind)
    if other.insurer_id == cover.insurer_id:
        message = _("This is already insured until %(day)s, by your policy %(number)s.")
    else:
        message = _("This is already insured until %(day)s, with another insurer. New cover can start the day after.")
    raise NotAllowed(message % {"day": show_day(other.until), "number": other.policy.number}, field)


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
    held: Sequence[tuple[int | None, date, date]] = (),
    **more: Any,
) -> Cover:
    """`held` lists the objects and days that the policy covered already, which need no second look."""
    cover = new_cover(term, quote, insured, starts, until, route=route, **more)
    linker = linker or Linker(Formats.of(cover.jurisdiction_id))
    linker.link(cover, siblings, corrects)
    _require_gained_days_free(cover, held, linker)
    cover.save()
    index_drivers(cover, linker.formats)
    return cover


def _require_gained_days_free(cover: Cover, held: Sequence[tuple[int | None, date, date]], linker: Linker) -> None:
    """Two covers that were found to be of one object later on can still be endorsed and ended."""
    starts = cover.starts
    for record, first, last in sorted(held, key=lambda each: each[1]):
        if record == cover.insured_object_id and first <= starts <= last and not cover.route:
            starts = last + DAY
    if starts <= cover.until:
        require_object_free(cover, starts, cover.until, linker)


def end_cover(cover: Cover, first_day_without: date, ending: Ending | str) -> None:
    cover.until, cover.ended = max(first_day_without, cover.starts) - DAY, ending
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
    pairs, spare = rows_for(timeline)
    before = [(cover, cover.until) for cover in dossier.covers if cover.days > 0 and not cover.route]
    # A correction may give the same record another number, whose days nobody has looked at.
    held = [] if is_correction else [(cover.insured_object_id, cover.starts, until) for cover, until in before]
    stored = list(timeline.policy.identifiers.all()) if dossier.covers else []
    for cover in spare:
        if cover.days > 0:
            end_cover(cover, cover.starts, ending_of_spare(timeline, cover))
    retire_identifiers(linker, stored, [row for span, row in pairs if row and span.days])
    grown = []
    for span, row in pairs:
        if row is None:
            wrong = next((cover for cover, until in before if cover.starts <= span.starts <= until), None)
            same_numbers = wrong and wrong.insured.identifiers == span.insured.identifiers
            row = open_cover(
                *(span.term, span.quote, span.insured, span.starts, span.until, span.route),
                linker=linker,
                siblings=dossier.covers,
                corrects=wrong if is_correction and not span.route else None,
                held=[(wrong.insured_object_id, span.starts, span.until)]
                if is_correction and wrong and same_numbers
                else held,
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
                grown.append(row)
    store_identifiers(linker, stored, grown)
    return grown
