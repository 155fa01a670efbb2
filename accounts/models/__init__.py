from .audit import AuditEntry, WaitingEntry
from .crests import Crest
from .invitations import Invitation
from .mail import MailProblem, MailState, OutgoingMail
from .notifications import Notification
from .number_formats import NumberFormat, NumberKind
from .organisations import Holiday, Insurer, Jurisdiction, Licence
from .tenancy import Business, BusinessQuerySet
from .users import AUTHORITY, INSURERS, Role, User
from .withdrawals import LicenceWithdrawal
from .wording import WordingRevision

__all__ = [
    "AUTHORITY",
    "INSURERS",
    "AuditEntry",
    "Business",
    "BusinessQuerySet",
    "Crest",
    "Holiday",
    "Insurer",
    "Invitation",
    "Jurisdiction",
    "Licence",
    "LicenceWithdrawal",
    "MailProblem",
    "MailState",
    "Notification",
    "NumberFormat",
    "NumberKind",
    "OutgoingMail",
    "Role",
    "User",
    "WaitingEntry",
    "WordingRevision",
]
