"""Bonus-malus schemes."""

from typing import Annotated, Literal

from pydantic import Field, StringConstraints

from .base import Cause, Number, OptionalCode, OptionalName, Positive, Rounding, Scoped

YEAR_DAYS = 365
DAY_PATTERN = r"^[0-9]{4}-[0-9]{2}-[0-9]{2}$"


class Scheme(Scoped):
    """Turns the claims history into one number or named class, which steps use under the scheme's code."""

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
    start_class: OptionalCode = ""
    round_once: bool = False
    counts_when: str = ""
    least_days: Annotated[int, Field(ge=1, le=YEAR_DAYS)] = YEAR_DAYS
    hidden: bool = False
    # A table from each class of the version before to its class here, and the day on which classes are moved by it.
    moves: OptionalName = ""
    moved_on: Annotated[str, StringConstraints(pattern=DAY_PATTERN + "|^$")] = ""
