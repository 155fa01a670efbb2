from .claims import Claim, ClaimEvent, EventKind, ThirdParty
from .declared import Declaration, DeclaredPeriod
from .documents import Document, DocumentKind, SigningKey, StoredPdf
from .ledger import Charge, ChargeState, Movement, MovementKind
from .line_totals import LineTotal
from .policies import Cover, Ending, Policy, Term

__all__ = [
    "Charge",
    "ChargeState",
    "Claim",
    "ClaimEvent",
    "Cover",
    "Declaration",
    "DeclaredPeriod",
    "Document",
    "DocumentKind",
    "Ending",
    "EventKind",
    "LineTotal",
    "Movement",
    "MovementKind",
    "Policy",
    "SigningKey",
    "StoredPdf",
    "Term",
    "ThirdParty",
]
