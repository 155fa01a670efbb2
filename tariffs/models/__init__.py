from .covers import Coverage, Payee
from .decrees import AcceptedFinding, Decree, IndexValue, Status, TariffVersion
from .errata import OfferedCorrection, Withdrawal
from .parts import VersionPart
from .policy_rules import Clause, Damage, PolicyRule, RuleKind
from .questions import Category, Choice, Factor, Particular
from .rules import BonusMalusScheme, Cause, Reading, Step, Surcharge, WorkedExample
from .shipped import ShippedChoice, Transcription
from .tables import Axis, CellStatus, RateCell, RateTable

__all__ = [
    "AcceptedFinding",
    "Axis",
    "BonusMalusScheme",
    "Category",
    "Cause",
    "CellStatus",
    "Choice",
    "Clause",
    "Coverage",
    "Damage",
    "Decree",
    "Factor",
    "IndexValue",
    "OfferedCorrection",
    "Particular",
    "Payee",
    "PolicyRule",
    "RateCell",
    "RateTable",
    "Reading",
    "RuleKind",
    "ShippedChoice",
    "Status",
    "Step",
    "Surcharge",
    "TariffVersion",
    "Transcription",
    "VersionPart",
    "Withdrawal",
    "WorkedExample",
]
