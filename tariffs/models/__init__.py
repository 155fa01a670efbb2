from .decrees import AcceptedFinding, Decree, IndexValue, Status, TariffVersion
from .parts import VersionPart
from .questions import Category, Choice, Factor, Particular
from .rules import BonusMalusScheme, Reading, Step, Surcharge, WorkedExample
from .tables import Axis, CellStatus, RateCell, RateTable

__all__ = [
    "AcceptedFinding",
    "Axis",
    "BonusMalusScheme",
    "Category",
    "CellStatus",
    "Choice",
    "Decree",
    "Factor",
    "IndexValue",
    "Particular",
    "RateCell",
    "RateTable",
    "Reading",
    "Status",
    "Step",
    "Surcharge",
    "TariffVersion",
    "VersionPart",
    "WorkedExample",
]
