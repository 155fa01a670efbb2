"""What every list of insurers' business shares."""

from typing import Any

import django_filters
import django_tables2 as tables
from django.db.models import QuerySet
from django.utils.translation import gettext_lazy as _

from accounts.access import SignedIn
from accounts.models import Insurer
from common.only_choice import FilterSelect
from tariffs.models import Decree

from .in_use import decrees_in_use
from .models import Approval, Verdict

OUTSIDE = (Verdict.BELOW_MINIMUM, Verdict.ABOVE_MAXIMUM, Verdict.BETWEEN)
FILED = (Verdict.COMPLIANT, *OUTSIDE, Verdict.REFERRAL)


def _decrees(request: SignedIn) -> QuerySet[Decree]:
    return decrees_in_use(request.user)


def _insurers(request: SignedIn) -> QuerySet[Insurer]:
    return Insurer.objects.filter(licences__jurisdiction__in=request.user.workplaces()).distinct()


def tariff_filter(field_name: str) -> django_filters.Filter:
    return django_filters.ModelChoiceFilter(
        field_name, label=_("Tariff"), queryset=_decrees, to_field_name="code", widget=FilterSelect
    )


class BusinessFilter(django_filters.FilterSet):
    """Only the authority can choose an insurer."""

    insurer = django_filters.ModelChoiceFilter(label=_("Insurer"), queryset=_insurers, to_field_name="code")

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.filters["insurer"] = self.filters.pop("insurer")
        if self.request.user.insurer_id:
            del self.filters["insurer"]


class BusinessTable(tables.Table):
    def before_render(self, request: SignedIn) -> None:
        if request.user.insurer_id:
            self.columns.hide("insurer")


class ApprovalFilter(BusinessFilter):
    status = django_filters.ChoiceFilter(label=_("Status"), choices=Approval.choices)
