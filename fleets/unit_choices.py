"""The units that the matching page offers for a column, and what it says of the one that the file gives."""

from django.utils.translation import gettext as _

from spreadsheets import Measure
from spreadsheets.unit_words import split_heading

from .reading.lengths import length_unit


def unit_choices(measure: Measure, heading: str) -> list[tuple[str, str]]:
    unit = {"unit": measure.unit}
    if measure.is_money:
        others = [
            (f"1000 {measure.unit}", _("Thousands of %(unit)s") % unit),
            (f"1000000 {measure.unit}", _("Millions of %(unit)s") % unit),
        ]
    else:
        others = [(symbol, _named(measure, symbol)) for symbol in measure.alternatives()]
    return [("", _as_read(measure, heading)), (measure.unit, measure.unit), *others]


def length_choices(heading: str) -> list[tuple[str, str]]:
    as_read = _("As the heading says: %(unit)s") % {"unit": unit} if (unit := length_unit(heading)) else "—"
    return [("", as_read), ("years", _("Years")), ("months", _("Months")), ("days", _("Days"))]


def _named(measure: Measure, written: str) -> str:
    if measure.sense_of(written).conflicts:
        return _("%(unit)s, which does not convert") % {"unit": written}
    return written


def _as_read(measure: Measure, heading: str) -> str:
    sense = measure.sense_of_heading(heading)
    written = split_heading(heading)[1] or heading
    if sense.conflicts:
        return _("%(unit)s, which does not convert") % {"unit": written}
    if measure.unclear_in(heading):
        return "—"
    if sense.says_something:
        return _("As the heading says: %(unit)s") % {"unit": written}
    return _("As each cell says, or else %(unit)s") % {"unit": measure.unit}
