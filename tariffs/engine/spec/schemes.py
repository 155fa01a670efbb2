"""Bonus-malus schemes."""

from typing import Annotated, Literal

from pydantic import Field

from .base import Cause, Number, OptionalName, Positive, Rounding, Scoped


class Scheme(Scoped):
    """Turns the claims history into one number, which steps use under the scheme's code."""

    kind: Literal["claim_count", "claim_free_periods", "loss_ratio", "class_matrix", "carried_coefficient", "formula"]
    causes: tuple[Cause, ...] = ()
    paid_only: bool = False
    periods: Annotated[int, Field(ge=1, le=100)] = 1
    carry_above: Number | None = None
    start: Number | None = None
    table: OptionalName = ""
    claim_free_factor: Positive | None = None
    claim_factor: Positive | None = None
    floor: Number | None = None
    ceiling: Number | None = None
    rounding_unit: Positive | None = None
    rounding_mode: Rounding = "half_up"
    formula: str = ""
    period_of: Literal["accident", "notice"] = "accident"
