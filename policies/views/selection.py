"""What a clerk has selected in a list: the ticked rows, or all that its search finds."""

from typing import Any

from django.db.models import QuerySet
from django.urls import reverse
from django.utils.translation import gettext as _

from accounts.access import SignedIn
from common.acts import NotAllowed

from ..access import policies_for
from ..models import Charge, Policy
from ..searching import PolicyFilter
from . import selectable
from .money import ArrearsFilter, arrears_for
from .renewal_list import RenewalFilter

_LISTS = {
    "policies": (PolicyFilter, policies_for),
    "renewals": (RenewalFilter, policies_for),
    "arrears": (ArrearsFilter, arrears_for),
}


def _is_key(text: str) -> bool:
    return text.isascii() and text.isdecimal() and len(text) < 18


class Selection:
    """The address carries the list's search. Whatever is not the insurer's own is left out, as if it did not exist."""

    def __init__(self, request: SignedIn) -> None:
        self._request = request
        name = request.POST.get("list", "")
        self.list_name = name if name in _LISTS else "policies"

    @property
    def list_url(self) -> str:
        return f"{reverse(self.list_name)}?{self._request.GET.urlencode()}".removesuffix("?")

    @property
    def is_of_charges(self) -> bool:
        return self.list_name == "arrears"

    def keys(self) -> list[int]:
        """Of charges in the list of arrears, and otherwise of policies."""
        rows = self._found() if "all" in self._request.POST else self._ticked()
        keys = list(dict.fromkeys(rows.values_list("pk", flat=True)[: selectable.MOST_SELECTED + 1]))
        _require_few(keys)
        if not keys:
            raise NotAllowed(_("Tick at least one row first."))
        return keys

    def policies(self) -> list[Policy]:
        own = policies_for(self._request.user).order_by("pk")
        if self.is_of_charges:
            return list(own.filter(pk__in=Charge.objects.filter(pk__in=self.keys()).values("policy")))
        return list(own.filter(pk__in=self.keys()))

    def _found(self) -> QuerySet[Any]:
        filter_class, rows_for = _LISTS[self.list_name]
        search = filter_class(self._request.GET, rows_for(self._request.user), request=self._request)
        if not search.is_valid():
            raise NotAllowed(_("Correct the search first."))
        rows: QuerySet[Any] = search.qs
        return rows

    def _ticked(self) -> QuerySet[Any]:
        user = self._request.user
        ticked = set(self._request.POST.getlist("charge" if self.is_of_charges else "policy"))
        _require_few(list(ticked))
        if self.is_of_charges:
            return Charge.objects.visible_to(user).filter(pk__in=list(filter(_is_key, ticked)))
        return policies_for(user).filter(number__in=ticked)


def _require_few(rows: list[Any]) -> None:
    if len(rows) > selectable.MOST_SELECTED:
        message = _("You can select up to %(limit)s rows at a time. Narrow the search.")
        raise NotAllowed(message % {"limit": selectable.MOST_SELECTED})
