"""The steps of a premium, the readings that they rest on, and the examples that prove them."""

from typing import Any, Literal

from .base import Name, Number, OptionalName, Part, Positive, Rounding, Scoped, Texts

StepKind = Literal[
    "value",
    "base",
    "rate",
    "surcharge",
    "discount",
    "coefficient",
    "scale",
    "minimum",
    "maximum",
    "adjustment",
    "optional_surcharge",
    "optional_discount",
    "rounding",
    "levy",
    "fee",
    "term",
    "refusal",
    "warning",
]


class Step(Scoped):
    kind: StepKind
    when: str = ""
    amount: str = ""
    applies_to: str = ""
    stack: OptionalName = ""
    sets: OptionalName = ""
    each: OptionalName = ""
    rounding_unit: Positive | None = None
    rounding_mode: Rounding = "half_up"
    on_maximum: bool = False
    hidden: bool = False
    unit: Literal["money", "percent", "number"] = "money"
    reason: Literal["invalid", "referral", "no_rate"] = "invalid"
    field: str = ""
    reading: OptionalName = ""


class Reading(Part):
    code: Name
    text: Texts = {}
    source: str = ""
    warns: bool = False


class Example(Part):
    code: Name
    label: Texts = {}
    request: dict[str, Any]
    reason: Literal["", "invalid", "referral", "no_rate"] = ""
    minimum: Number | None = None
    maximum: Number | None = None
    levies: Number | None = None
