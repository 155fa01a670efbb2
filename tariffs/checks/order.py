"""Steps that compile, and still cannot give a category the premium that was meant."""

import re
from collections.abc import Iterator

from django.utils.translation import gettext as _

from common.language import pick

from ..engine import Message, Place, Problem, Spec
from ..engine.kinds import BASES, PERCENTAGES, PREMIUM_KINDS
from ..engine.messages import gettext_noop
from ..engine.spec import Step
from .findings import Finding, Kind, in_row

_ON_THE_PREMIUM = (*PERCENTAGES, "scale", "coefficient", "levy")
_QUOTED = re.compile(r"\"[^\"]*\"|'[^']*'")


def order_problems(spec: Spec) -> Iterator[Problem]:
    too_early: dict[str, Step] = {}
    for category in spec.categories:
        steps = [step for step in spec.steps if step.applies_to_category(category.code)]
        first_base = next((place for place, step in enumerate(steps) if step.kind in BASES), None)
        if first_base is not None:
            too_early |= {step.code: step for step in steps[:first_base] if _needs_a_premium(step)}
        elif not any(step.kind == "refusal" and not step.when.strip() for step in steps):
            message = Message(gettext_noop("No step gives this category a premium."))
            yield Problem(Place("categories", category.code), message)
    for code in too_early:
        message = Message(gettext_noop("It comes before the base premium, so it is worked out on zero. Move it down."))
        yield Problem(Place("steps", code, "after"), message)


def _needs_a_premium(step: Step) -> bool:
    return step.kind in _ON_THE_PREMIUM and not step.applies_to.strip()


def late_step_findings(spec: Spec) -> Iterator[Finding]:
    """A warning and no error, because a decree may mean a levy to be taken before a discount."""
    text = _(
        "It changes the premium after “%(levy)s” is worked out, so that levy leaves it out. Unless the decree means "
        "this, move it before the levy."
    )
    for place, levy in enumerate(spec.steps):
        if not _is_levied_on_the_premium(levy):
            continue
        categories = [category.code for category in spec.categories if levy.applies_to_category(category.code)]
        for step in spec.steps[place + 1 :]:
            if step.kind in PREMIUM_KINDS and any(map(step.applies_to_category, categories)):
                words = text % {"levy": pick(levy.label, levy.code)}
                yield in_row(Kind.AFTER_LEVY, Place("steps", step.code, "after"), spec, words, about=(levy.code,))


def _is_levied_on_the_premium(step: Step) -> bool:
    basis = {"levy": step.applies_to.strip() or "premium", "fee": step.amount}.get(step.kind, "")
    return re.search(r"(?i)\bpremium\b", _QUOTED.sub("", basis)) is not None
