"""No act gives an object two compulsory covers on one day. Only an import can bring such a pair in."""

from collections.abc import Mapping
from datetime import date
from functools import reduce
from operator import or_

from django.db.models import Q
from django.utils.translation import gettext as _

from common.acts import NotAllowed
from common.language import show_day

from ..identity.linking import Linker
from ..models import Cover, Overlap


def any_of(identifiers: Mapping[str, str]) -> Q:
    return reduce(or_, (Q(**{name: key}) for name, key in identifiers.items()))


def other_cover(cover: Cover, starts: date, until: date, linker: Linker, but_for_known: bool = False) -> Cover | None:
    """The latest that the same object has on any of those days. A number typed alike counts, whatever its record.

    `but_for_known` passes over the terms that an import has already found to overlap this cover's own.
    """
    numbers = linker.numbers(cover, "insured_object")
    if not numbers:
        return None
    records = {record for record in (cover.insured_object_id, *linker.directory.find(numbers)) if record}
    if linker.vacancies.are_free(numbers, records, starts):
        return None
    same_object = Q(insured_object__in=records) | any_of({number.kind: number.written for number in numbers})
    others = Cover.objects.filter(same_object, decree=cover.decree_id).during(starts, until).exclude(pk=cover.pk)
    if not cover.route:
        others = others.exclude(policy=cover.policy_id, route="")
    if but_for_known and cover.policy.has_overlaps:
        others = others.exclude(term__in=Overlap.objects.filter(term=cover.term_id).values("other_term"))
    return others.order_by("-until").first()


def require_object_free(cover: Cover, starts: date, until: date, linker: Linker, but_for_known: bool = False) -> None:
    """Call it within an act: the locks on the object's numbers keep two requests from both finding no overlap."""
    other = other_cover(cover, starts, until, linker, but_for_known)
    if other is None:
        return
    own, theirs = (linker.numbers(each, "insured_object") for each in (cover, other))
    field = next((number.kind for number in own if any(number.key == each.key for each in theirs)), own[0].kind)
    if other.insurer_id == cover.insurer_id:
        message = _("This is already insured until %(day)s, by your policy %(number)s.")
    else:
        message = _("This is already insured until %(day)s, with another insurer. New cover can start the day after.")
    raise NotAllowed(message % {"day": show_day(other.until), "number": other.policy.number}, field)
