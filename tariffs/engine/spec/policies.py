"""A policy's rules, covers and wording."""

from typing import Literal

from .base import Cause, OptionalName, Positive, Scoped, Texts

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
    "holder_history",
    "driver_history",
    "inherited_history",
    "observation_window",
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
