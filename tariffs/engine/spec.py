"""The content of one tariff version. Files, workbooks and database rows are all read into these values."""

import hashlib
import json
from decimal import Decimal
from typing import Annotated, Any, Literal

from pydantic import BaseModel, BeforeValidator, ConfigDict, Field, PlainSerializer, StringConstraints

from .arithmetic import plain, to_number

LANGUAGES = ("en", "es", "pt")
NAME_PATTERN = r"^[a-z][a-z0-9_]{0,59}$"
CODE_PATTERN = r"^[A-Za-z0-9][A-Za-z0-9_-]{0,59}$"


def _exact(value: object) -> Decimal:
    number = to_number(value)
    if number is None:
        raise ValueError("not a plain decimal number")
    return Decimal(value) if isinstance(value, str | Decimal) and not number else number


Texts = dict[str, str]
Name = Annotated[str, StringConstraints(pattern=NAME_PATTERN)]
OptionalName = Annotated[str, StringConstraints(pattern=NAME_PATTERN + "|^$")]
Code = Annotated[str, StringConstraints(pattern=CODE_PATTERN)]
Number = Annotated[Decimal, BeforeValidator(_exact), PlainSerializer(plain, when_used="json")]
Positive = Annotated[Number, Field(gt=0)]
Rounding = Literal["half_up", "half_even", "up", "down"]
Cause = Literal["at_fault", "theft", "force_majeure", "third_party", "fraud"]


class Part(BaseModel):
    model_config = ConfigDict(frozen=True, extra="forbid")


class Scoped(Part):
    """A row that belongs to some categories; to all of them when it names none."""

    code: Name
    categories: tuple[Code, ...] = ()
    label: Texts = {}
    source: str = ""

    def applies_to_category(self, category: str) -> bool:
        return not self.categories or category in self.categories


class Category(Part):
    code: Code
    label: Texts = {}
    help: Texts = {}
    source: str = ""
    object_kind: Literal["vehicle", "ship", "other"] = "vehicle"
    period: Literal["term", "year", "month", "shipment", "school_period"] = "term"


class Choice(Part):
    code: Code
    label: Texts = {}
    synonyms: Texts = {}


class Factor(Scoped):
    kind: Literal["whole", "number", "yes_no", "choice", "list", "records"]
    help: Texts = {}
    synonyms: Texts = {}
    unit: str = ""
    minimum: Number | None = None
    maximum: Number | None = None
    default: str = ""
    optional: bool = False
    when: str = ""
    parent: OptionalName = ""
    choices: tuple[Choice, ...] = ()


class Key(Part):
    """A row or column heading: choice codes (`a,b`) or a band (`3..6`, `>2 <=5`)."""

    key: str
    label: Texts = {}
    printed: str = ""


class Axis(Part):
    name: Name
    kind: Literal["choices", "bands"]
    across: bool = False
    label: Texts = {}
    rising: bool = False
    resolution: Positive | None = None
    gaps_declared: bool = False
    keys: tuple[Key, ...] = ()


class Cell(Part):
    key: tuple[str, ...]
    figure: Number | None = None
    printed: str = ""
    status: Literal["ok", "corrected", "doubtful", "missing"] = "ok"
    note: Texts = {}


class Table(Part):
    code: Name
    label: Texts = {}
    source: str = ""
    unit: Literal["money", "percent", "per_mille", "coefficient", "class"] = "money"
    relation: str = ""
    tolerance: Number | None = None
    axes: tuple[Axis, ...] = ()
    cells: tuple[Cell, ...] = ()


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


class Particular(Scoped):
    """Something that a policy records without it changing the price."""

    when: str = ""
    required: bool = False
    personal: bool = False


RuleKind = Literal[
    "plate_only",
    "open_policy",
    "instalments",
    "broker_fee",
    "fee_assignment",
    "tender",
    "revision",
    "refund",
    "no_refund_after_claim",
    "no_early_termination",
    "automatic_renewal",
    "pooled_history",
    "yearly_increase",
    "owner_notice",
    "use_notice",
    "accident_notice",
    "theft_notice",
    "evidence",
    "theft_report",
    "exclusion",
    "exoneration",
    "accident_limit",
    "person_limit",
    "shared_fault",
    "official_report",
    "joint_declaration_cap",
    "joint_declaration_days",
    "recourse",
    "property_reimbursement",
    "claim_lapse",
    "recourse_lapse",
    "judgment_lapse",
    "bodily_share",
    "pooled_line",
    "owner_history",
    "holder_is_owner",
    "holder_address",
    "declaration",
    "document",
    "payment_basis",
]
Damage = Literal["bodily", "property", "immaterial", "baggage", "cargo", "environment"]
Prescribed = Literal["certificate", "schedule", "receipt", "statement", "cover_note", "claim_form", "joint_form"]


class PolicyRule(Scoped):
    """A rule of a policy's life after the quote. Its figure is written, or is that of an answer or a term."""

    kind: RuleKind
    when: str = ""
    figure: Positive | None = None
    figure_from: OptionalName = ""
    subject: Literal["", Damage, Cause, Prescribed] = ""


class Coverage(Scoped):
    """What a category pays in a claim, and to whom. Its figures are formulas on the answers and the terms."""

    text: Texts = {}
    damages: tuple[Damage, ...] = ()
    payee: Literal["third_party", "occupant", "insured_person", "holder"] = "third_party"
    when: str = ""
    each: OptionalName = ""
    person_limit: str = ""
    once_a_person: bool = False
    accident_limit: str = ""
    term_limit: str = ""
    limit_group: OptionalName = ""
    deductible: str = ""
    deductible_basis: Texts = {}
    coinsurance: str = ""
    insured_value: str = ""
    total_loss: str = ""
    total_loss_only: bool = False
    depreciation: str = ""

    def pays_for(self, damage: str) -> bool:
        return not self.damages or damage in self.damages


class Clause(Scoped):
    """The policy's wording: a summary, and the official text, which prints instead once it is there."""

    text: Texts = {}
    official: str = ""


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
