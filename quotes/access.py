"""Who reads and decides on insurers' business, and which quotes each of them sees."""

from django.db.models import QuerySet

from accounts.models import INSURERS, Role, User

from .models import Quote

# Business records are for the insurer and for those who supervise it, not for those who keep the tables.
READERS = (*INSURERS, Role.INSPECTOR, Role.APPROVER)
DECIDERS = (Role.INSPECTOR, Role.APPROVER)


def quotes_for(user: User) -> QuerySet[Quote]:
    quotes = Quote.objects.visible_to(user).select_related("insurer", "jurisdiction", "version__decree")
    return quotes.defer("version__document")
