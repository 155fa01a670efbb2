"""Brings a draft's worked examples up to date after its figures were changed on purpose."""

from collections.abc import Collection
from dataclasses import dataclass
from decimal import Decimal

from django.utils.translation import gettext as _

from accounts.models import User
from common.acts import NotAllowed, act

from .. import engine
from ..catalogue import tariff_of
from ..engine.examples import example_problems
from ..models import TariffVersion, WorkedExample
from ..wording.words import say
from .drafts import record_change, require_draft

_FIGURES = ("minimum", "maximum", "levies")


@dataclass(frozen=True)
class Outdated:
    """An example that the draft rates otherwise than it states."""

    example: WorkedExample
    complaint: str
    figures: dict[str, Decimal | None]


def quotable(draft: TariffVersion) -> engine.Tariff:
    try:
        return tariff_of(draft)
    except engine.BrokenTariff as broken:
        text = _("This draft cannot be quoted yet: %(problem)s")
        raise NotAllowed(text % {"problem": say(broken.problems[0].message)}) from None


def outdated_examples(draft: TariffVersion) -> list[Outdated]:
    """Leaves out those that are now refused: no new figure mends that."""
    tariff = quotable(draft)
    complaints = {problem.place.code: say(problem.message) for problem in example_problems(tariff, draft.valid_from)}
    outdated = []
    for example in WorkedExample.objects.filter(version=draft, code__in=complaints):
        rating = engine.rate(tariff, example.request, draft.valid_from)
        if isinstance(rating, engine.Rating):
            stated = [name for name in _FIGURES if name == "minimum" or getattr(example, name) is not None]
            outdated.append(Outdated(example, complaints[example.code], {n: getattr(rating, n) for n in stated}))
    return outdated


@act()
def restate_examples(draft: TariffVersion, codes: Collection[str], by: User | None, reason: str = "") -> None:
    """Make those examples state what the draft now gives."""
    require_draft(draft, by)
    for outdated in outdated_examples(draft):
        example = outdated.example
        if example.code in codes:
            changes = [
                {"field": _label(name), "from": getattr(example, name), "to": figure}
                for name, figure in outdated.figures.items()
            ]
            WorkedExample.objects.filter(pk=example.pk).update(reason="", **outdated.figures)
            record_change(draft, by, _("Worked example “%(name)s”") % {"name": example}, changes, reason)


def _label(field: str) -> str:
    return str(next(each.verbose_name for each in WorkedExample._meta.fields if each.name == field))
