"""Searches and filters the policies, for their list and for the API."""

from functools import reduce
from operator import or_

import django_filters
from django import forms
from django.db.models import Exists, OuterRef, Q, QuerySet
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from audit.log.searches import log_search
from common.lists import FEW, DayFilter, search
from quotes.lists import tariff_filter

from .access import today_for
from .identity.details import name_key
from .identity.numbers import Formats
from .models import Fact, Identifier, MovementKind, Policy, Term
from .models.policies import Standing
from .outlets.fields import OutletFilter
from .timeline.imports import own_key

TRANSFERRED = pgettext_lazy("policy", "Transferred")


def was_transferred() -> Exists:
    """A condition on policies. A transfer that was taken back never stands again: a later one is another fact."""
    taken_back = Fact.objects.filter(policy=OuterRef("policy"), reverses=OuterRef("place"))
    return Exists(Fact.objects.filter(~Exists(taken_back), policy=OuterRef("pk"), kind=MovementKind.TRANSFER))


class PolicyFilter(OutletFilter):
    q = django_filters.CharFilter(label=_("Number, plate or holder"), method="search")
    tariff = tariff_filter("decree")
    standing = django_filters.ChoiceFilter(
        label=_("Status"),
        choices=[*(each for each in Standing.choices if each[0] != "replaced"), ("transferred", TRANSFERRED)],
        method="by_standing",
    )
    since = DayFilter("starts", "gte", label=_("Starting from"))
    until = DayFilter("starts", "lte", label=_("Starting until"))
    category = django_filters.CharFilter(widget=forms.HiddenInput)
    batch = django_filters.CharFilter("terms__quote__batch", widget=forms.HiddenInput)

    unloaded = django_filters.BooleanFilter(widget=forms.HiddenInput, method="with_no_loading")

    def with_no_loading(self, policies: QuerySet[Policy], _name: str, wanted: bool) -> QuerySet[Policy]:
        """Those with a term sold on a tariff of expense loadings while the insurer had none approved."""
        terms = Term.objects.filter(quote__loading=None, quote__version__loading_minimum__isnull=False)
        return policies.filter(Exists(terms.filter(policy=OuterRef("pk")))) if wanted else policies

    def search(self, policies: QuerySet[Policy], _name: str, text: str) -> QuerySet[Policy]:
        log_search(self.request.user, text)
        indexed = Q(number=text.upper())
        if key := own_key(text):
            indexed |= Q(own_key=key)
        places = self.request.user.workplaces().values_list("pk", flat=True)
        numbers = {
            (place, number)
            for place, formats in Formats.of_each(places).items()
            for number in formats.of_any_kind(text)
        }
        if numbers:
            alike = reduce(or_, (Q(jurisdiction=place, kind=number.kind, key=number.key) for place, number in numbers))
            rows = Identifier.objects.filter(alike, key__in={number.key for _place, number in numbers})
            named = rows.filter(policy__isnull=False).values_list("policy", flat=True)
            found = list(named[: FEW + 1])
            indexed |= Q(pk__in=named if len(found) > FEW else found)
        anywhere = Q(number__icontains=text) | Q(own_number__icontains=text) | Q(object_label__icontains=text)
        if name := name_key(text):
            # A range, because SQLite uses no index for LIKE.
            indexed |= Q(name_key__gte=name, name_key__lt=name + "zzzzzz", name_key__startswith=name)
            anywhere |= Q(name_key__contains=name)
        return search(policies, indexed, anywhere)

    def by_standing(self, policies: QuerySet[Policy], _name: str, standing: str) -> QuerySet[Policy]:
        today = today_for(self.request.user)
        in_a_gap = Q(resumes_on__gt=today)
        return policies.filter(
            {
                "valid": Q(starts__lte=today, until__gte=today) & ~in_a_gap,
                "not_yet_valid": (Q(starts__gt=today) | in_a_gap) & Q(cancelled=False),
                "expired": Q(until__lt=today, cancelled=False),
                "cancelled": Q(cancelled=True) & ~was_transferred(),
                "transferred": Q(cancelled=True) & was_transferred(),
            }[standing]
        )
