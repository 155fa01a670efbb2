"""The content of one tariff version. Files, workbooks and database rows are all read into these values."""

import hashlib
import json
from typing import Annotated, Any, Literal

from pydantic import StringConstraints

from .base import (
    CODE_PATTERN,
    LANGUAGES,
    NAME_PATTERN,
    Cause,
    Code,
    Name,
    Number,
    OptionalName,
    Part,
    Positive,
    Rounding,
    Scoped,
    Texts,
)
from .categories import Category
from .policies import Clause, Coverage, Damage, PolicyRule, Prescribed, RuleKind
from .questions import Choice, Factor, Particular
from .schemes import Scheme
from .steps import Example, Reading, Step, StepKind
from .tables import Axis, Cell, Key, Table

__all__ = [
    "CODE_PATTERN",
    "LANGUAGES",
    "NAME_PATTERN",
    "PARTS",
    "Axis",
    "Category",
    "Cause",
    "Cell",
    "Choice",
    "Clause",
    "Code",
    "Coverage",
    "Damage",
    "Example",
    "Factor",
    "Key",
    "Name",
    "Number",
    "OptionalName",
    "Part",
    "Particular",
    "PolicyRule",
    "Positive",
    "Prescribed",
    "Reading",
    "Rounding",
    "RuleKind",
    "Scheme",
    "Scoped",
    "Spec",
    "Step",
    "StepKind",
    "Table",
    "Texts",
    "hash_document",
]


class Spec(Part):
    regime: Literal["floor", "band", "fixed"]
    currency: Annotated[str, StringConstraints(pattern=r"^[A-Z]{2,5}$")]
    indexed: bool = False
    rounding_unit: Positive | None = None
    rounding_mode: Rounding = "half_up"
    round_each_step: bool = False
    rounding_source: str = ""
    several_uses_source: str = ""
    loading_minimum: Number | None = None
    loading_maximum: Number | None = None
    loading_source: str = ""
    fixed_loadings_source: str = ""
    categories: tuple[Category, ...] = ()
    factors: tuple[Factor, ...] = ()
    tables: tuple[Table, ...] = ()
    schemes: tuple[Scheme, ...] = ()
    steps: tuple[Step, ...] = ()
    covers: tuple[Coverage, ...] = ()
    particulars: tuple[Particular, ...] = ()
    policy_rules: tuple[PolicyRule, ...] = ()
    clauses: tuple[Clause, ...] = ()
    readings: tuple[Reading, ...] = ()
    examples: tuple[Example, ...] = ()

    def document(self) -> dict[str, Any]:
        # Defaults are left out so that a field added later changes no stored version's hash.
        return self.model_dump(mode="json", exclude_defaults=True)


PARTS = tuple(name for name, field in Spec.model_fields.items() if field.default == ())


def hash_document(document: dict[str, Any]) -> str:
    return hashlib.sha256(json.dumps(document, sort_keys=True, separators=(",", ":")).encode()).hexdigest()
