"""Every series runs from 1 to its counter. The database itself refuses a repeat."""

from collections import defaultdict
from collections.abc import Iterator

from django.apps import apps
from django.utils.translation import gettext as _

from common.models import Counter, numbered

from ..log import LENGTH
from .base import Fault, Tally


def _numbers() -> Iterator[str]:
    for model in apps.get_models():
        if any(f.name == "number" and f.unique and f.get_internal_type() == "CharField" for f in model._meta.fields):
            yield from model._default_manager.order_by().values_list("number", flat=True).iterator(10_000)


def check_numbering(_tally: Tally) -> Iterator[Fault]:
    last: dict[str, int] = defaultdict(int, Counter.objects.exclude(series=LENGTH).values_list("series", "last"))
    used = {series: bytearray(count) for series, count in last.items()}
    for number in _numbers():
        series, _dash, digits = number.rpartition("-")
        place = int(digits) if digits.isascii() and digits.isdigit() else 0
        if 0 < place <= last[series] and number == numbered(series, place):
            used[series][place - 1] = 1
        else:
            yield Fault(number, _("This number was never given out."))
    for series, taken in used.items():
        place = 0
        while place := taken.find(0, place) + 1:
            yield Fault(numbered(series, place), _("This number was given out, and its record is missing."))
