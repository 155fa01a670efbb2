from .audit import AuditEntry
from .notifications import Notification
from .organisations import Holiday, Insurer, Jurisdiction, Licence
from .tenancy import Business, BusinessQuerySet
from .users import AUTHORITY, INSURERS, Role, User

__all__ = [
    "AUTHORITY",
    "INSURERS",
    "AuditEntry",
    "Business",
    "BusinessQuerySet",
    "Holiday",
    "Insurer",
    "Jurisdiction",
    "Licence",
    "Notification",
    "Role",
    "User",
]
