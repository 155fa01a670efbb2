"""Turns a change for each category into a draft version."""

from collections.abc import Mapping
from datetime import date
from decimal import Decimal

from django.utils import translation
from django.utils.translation import gettext as _

from accounts.models import User
from common.acts import NotAllowed, act
from common.language import show_day
from common.locales import LOCALES
from tariffs.catalogue import Timeline, spec_of
from tariffs.engine import Spec
from tariffs.engine.arithmetic import plain, tidy
from tariffs.engine.spec import Step
from tariffs.models import Status, TariffVersion
from tariffs.publishing.versions import start_draft


def _label() -> dict[str, str]:
    labels = {}
    for code in LOCALES:
        with translation.override(code):
            labels[code] = _("Adjustment to the claims experience")
    return labels


def repriced(spec: Spec, changes: Mapping[str, Decimal], name: str, source: str) -> Spec:
    """A coefficient follows the last amount that builds each category's premium. Categories that can share one do.

    Raising tables would not do: one table may serve several categories, and may hold limits as well as prices.
    """
    groups: dict[tuple[int, Decimal], list[str]] = {}
    building = [(place, step) for place, step in enumerate(spec.steps) if step.kind in ("base", "rate")]
    for category, percent in changes.items():
        if percent and (places := [place for place, step in building if step.applies_to_category(category)]):
            groups.setdefault((places[-1] + 1, percent), []).append(category)
    taken = {step.code for step in spec.steps}
    codes = (code for number in range(1, len(taken) + len(groups) + 1) if (code := f"{name}_{number}") not in taken)
    steps = list(spec.steps)
    for offset, ((place, percent), categories) in enumerate(sorted(groups.items())):
        terms = {"label": _label(), "source": source, "amount": plain(tidy(1 + percent / 100))}
        steps.insert(place + offset, Step(code=next(codes), kind="coefficient", categories=tuple(categories), **terms))  # type: ignore[arg-type]
    return spec.model_copy(update={"steps": tuple(steps)})


@act()
def draft_changes(
    timeline: Timeline, changes: Mapping[str, Decimal], valid_from: date, purpose: str, by: User
) -> TariffVersion:
    """Amend the latest version. Asking twice for the same draft gives the first."""
    latest = timeline.versions[-1]
    if valid_from <= latest.valid_from:
        raise NotAllowed(_("Choose a day after %(day)s.") % {"day": show_day(latest.valid_from)}, "valid_from")
    current = spec_of(latest)
    spec = repriced(current, changes, "adequacy", timeline.decree.reference)
    if spec.steps == current.steps:
        raise NotAllowed(_("Enter a change for at least one category."))
    for twin in timeline.decree.versions.filter(status=Status.DRAFT, valid_from=valid_from, purpose=purpose):
        if spec_of(twin).steps == spec.steps:
            return twin
    return start_draft(timeline.decree, spec, valid_from, purpose, by, based_on=latest)
