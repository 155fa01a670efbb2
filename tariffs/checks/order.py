"""Steps that compile, and still cannot give a category the premium that was meant."""

from collections.abc import Iterator

from ..engine import Message, Place, Problem, Spec
from ..engine.kinds import BASES, PERCENTAGES
from ..engine.messages import gettext_noop
from ..engine.spec import Step

_ON_THE_PREMIUM = (*PERCENTAGES, "scale", "coefficient", "levy")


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
