"""The kinds of step, by what they do to the premium."""

from .spec import Step

PERCENTAGES = ("surcharge", "discount", "adjustment", "optional_surcharge", "optional_discount")
DISCRETIONARY = ("adjustment", "optional_surcharge", "optional_discount")
LIMITS = ("minimum", "maximum", "rounding")
REPLACEMENTS = ("coefficient", "scale", *LIMITS)
BASES = ("base", "rate")
ON_TOP = ("levy", "fee")
WITH_BASIS = ("rate", *PERCENTAGES, "levy")
PREMIUM_KINDS = (*BASES, *PERCENTAGES, *REPLACEMENTS)
WITHOUT_AMOUNT = ("rounding", "refusal", "warning")


def result_name(step: Step) -> str:
    return (step.sets or step.code) if step.kind in ("value", "term") else step.code
