from .decrees import AcceptedFinding, Decree, IndexValue, Status, TariffVersion
from .parts import VersionPart
from .policy_rules import Clause, Damage, PolicyRule, RuleKind
from .questions import Category, Choice, Factor, Particular
from .rules import BonusMalusScheme, Cause, Reading, Step, Surcharge, WorkedExample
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
    "Damage",
    "Decree",
    "Factor",
    "IndexValue",
    "Particular",
    "PolicyRule",
    "RateCell",
    "RateTable",
    "Reading",
    "RuleKind",
    "Status",
    "Step",
    "Surcharge",
    "TariffVersion",
    "VersionPart",
    "WorkedExample",
]
