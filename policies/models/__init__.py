from .claims import Basis, Claim, ClaimEvent, EventKind, ThirdParty
from .declared import Declaration, DeclarationWithdrawal, DeclaredPeriod
from .documents import Document, DocumentKind, SigningKey, StoredPdf
from .facts import Fact, MovementKind
from .flags import Flag, FlagKind, Overlap, VoidRequest
from .fleet_issues import FleetIssue, FleetRefusal
from .identity import Identifier, Identity, Likeness, Resemblance
from .ledger import Charge, ChargeState, Movement
from .line_totals import LineTotal
from .mailings import AutomaticMailing, Mailing
from .outlets import BranchMember, Outlet, OutletKind, OutletName
from .payments import Payment, PaymentKind
from .policies import Cover, Ending, Policy, Term

__all__ = [
    "AutomaticMailing",
    "Basis",
    "BranchMember",
    "Charge",
    "ChargeState",
    "Claim",
    "ClaimEvent",
    "Cover",
    "Declaration",
    "DeclarationWithdrawal",
    "DeclaredPeriod",
    "Document",
    "DocumentKind",
    "Ending",
    "EventKind",
    "Fact",
    "Flag",
    "FlagKind",
    "FleetIssue",
    "FleetRefusal",
    "Identifier",
    "Identity",
    "Likeness",
    "LineTotal",
    "Mailing",
    "Movement",
    "MovementKind",
    "Outlet",
    "OutletKind",
    "OutletName",
    "Overlap",
    "Payment",
    "PaymentKind",
    "Policy",
    "Resemblance",
    "SigningKey",
    "StoredPdf",
    "Term",
    "ThirdParty",
    "VoidRequest",
]
