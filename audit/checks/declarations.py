"""Each declared history's rows against the digest that was logged when it was filed."""

from collections.abc import Iterator

from django.utils.translation import gettext as _

from accounts.audit import Action
from accounts.models import AuditEntry
from policies.history.declarations import rows_digest
from policies.models import Declaration

from .base import Fault, Tally


def check_declarations(_tally: Tally) -> Iterator[Fault]:
    logged = dict(AuditEntry.objects.filter(action=Action.HISTORY_DECLARED).values_list("subject", "details__rows"))
    for declaration in Declaration.objects.all():
        if logged.get(declaration.audit_name) != rows_digest(declaration):
            yield Fault(declaration.audit_name, _("Its rows are not those that were declared."))
