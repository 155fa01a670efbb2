"""Each declared history's rows against the digest that was logged when it was filed."""

from collections.abc import Iterator

from django.utils.translation import gettext as _

from policies.history.declarations import rows_digest
from policies.models import Declaration

from ..log import Action
from ..log.chaining import logged_details
from .base import Fault, Tally


def check_declarations(_tally: Tally) -> Iterator[Fault]:
    logged = logged_details(Action.HISTORY_DECLARED)
    for declaration in Declaration.objects.all():
        details = logged.get(declaration.audit_name)
        if not isinstance(details, dict) or details.get("rows") != rows_digest(declaration):
            yield Fault(declaration.audit_name, _("Its rows are not those that were declared."))
