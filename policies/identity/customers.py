"""A returning customer's details, from the asking insurer's own policies and no other's."""

from django.db.models import Q

from accounts.models import Insurer

from ..models import Cover
from .details import OBJECT, PARTIES
from .directory import Directory
from .numbers import Formats

_OF_HOLDER = tuple(name for name in PARTIES if name.startswith("holder_"))


def known_details(insurer: Insurer, jurisdiction_id: int, number: str) -> dict[str, str]:
    """By a holder's number, that holder's details. By a plate or the like, those of the object's last policy."""
    formats = Formats.of(jurisdiction_id)
    directory = Directory(jurisdiction_id)
    records = [record for each in formats.of_any_kind(number) for record in directory.find([each])]
    covers = Cover.objects.filter(Q(holder__in=records) | Q(insured_object__in=records), insurer=insurer, route="")
    cover = covers.with_days().order_by("-pk").first() if records else None
    if cover is None:
        return {}
    names = _OF_HOLDER if cover.holder_id in records else (*PARTIES, *OBJECT)
    return {name: text for name, text in cover.details.items() if name in names}
