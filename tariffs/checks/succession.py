"""What a new version would do to the classes and coefficients that holders have earned under the one before."""

from collections.abc import Iterator
from decimal import Decimal

from django.utils.translation import gettext as _

from common.language import pick

from ..catalogue import tariff_of
from ..engine import BrokenTariff, Place, Spec, compile_tariff
from ..engine.carrying import BonusMalus
from ..engine.classes import Standing
from ..engine.messages import Refused
from ..engine.spec import Scheme
from ..engine.succession import moved, written
from ..models import TariffVersion
from ..wording.words import quoted, say
from .findings import Finding, Kind


def succession_findings(version: TariffVersion, spec: Spec) -> Iterator[Finding]:
    earlier = version.decree.versions.standing().filter(valid_from__lt=version.valid_from).order_by("valid_from").last()
    if earlier is None or not tariff_of(earlier).spec.schemes:
        return
    try:
        categories = compile_tariff(spec).categories
    except BrokenTariff:
        return
    for code, category in tariff_of(earlier).categories.items():
        if code in categories:
            before = category.program.bonus_malus
            after = categories[code].program.bonus_malus
            yield from _lost(before, after, earlier, version)
            if categories[code].has_rule("observation_window"):
                yield from _not_asked(before, after)


def _not_asked(before: BonusMalus, after: BonusMalus) -> Iterator[Finding]:
    for code in (code for code in after.questions if after.reads(code) and code not in before.questions):
        text = _(
            "Claims after the last observation period were not asked this, and count under this version. They take "
            "its default until their insurer answers it."
        )
        yield Finding(Kind.SUCCESSION, Place("factors", code), quoted(say(after.questions[code].label)), text)


def _lost(before: BonusMalus, after: BonusMalus, earlier: TariffVersion, version: TariffVersion) -> Iterator[Finding]:
    now = {scheme.code: scheme for scheme in after.carried}
    for scheme in before.carried:
        place = Place("schemes", scheme.code)
        name = quoted(pick(scheme.label, scheme.code))
        if scheme.code not in now:
            text = _(
                "No scheme has its code, “%(code)s”, so holders lose what they have reached in it. A scheme with "
                "another code judges all their old years again."
            )
            yield Finding(Kind.SUCCESSION, Place("schemes"), name, text % {"code": scheme.code}, about=(scheme.code,))
            continue
        stranded = [
            written(standing)
            for standing in _classes(before, scheme)
            if not _arrives(now[scheme.code], standing, after, earlier, version)
        ]
        if stranded:
            text = _(
                "These classes of version %(number)s have nowhere to go, so their holders are refused: %(classes)s. "
                "Add a table that moves the classes on this version's first day."
            )
            text %= {"number": earlier.number, "classes": ", ".join(stranded)}
            yield Finding(Kind.SUCCESSION, place, name, text, about=tuple(stranded))
        elif _is_misdated(now[scheme.code], scheme, earlier, version):
            text = _("Its classes are not moved, because the day for that is not this version's first day.")
            yield Finding(Kind.SUCCESSION, place, name, text, about=(now[scheme.code].moved_on,))


def _is_misdated(scheme: Scheme, before: Scheme, earlier: TariffVersion, version: TariffVersion) -> bool:
    is_new = bool(scheme.moves) and scheme.moved_on != before.moved_on
    return is_new and not earlier.valid_from.isoformat() < scheme.moved_on <= version.valid_from.isoformat()


def _classes(schemes: BonusMalus, scheme: Scheme) -> list[Standing]:
    """The named ones, or the edges of a matrix's bands."""
    rows = schemes.rows.get(scheme.code)
    edges = [edge for edge in rows.edges if edge.is_finite() and rows.matches(edge)] if rows else []
    return [*schemes.classes.get(scheme.code, ()), *edges]


def _arrives(scheme: Scheme, old: Standing, after: BonusMalus, earlier: TariffVersion, version: TariffVersion) -> bool:
    try:
        new = moved({scheme.code: old}, after, earlier.valid_from, version.valid_from)[scheme.code]
    except Refused:
        return False
    return not isinstance(new, Decimal) or after.has_row_for(scheme, new)
