"""The authority's pages on parties and objects: likely duplicates, one record, and merging or splitting."""

from functools import partial
from typing import Any

from django import forms
from django.contrib import messages
from django.db.models import Q, QuerySet
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, render
from django.utils.translation import gettext_lazy as _

from accounts.access import SignedIn, allow
from accounts.models import User
from audit.log.searches import log_search
from common.forms import ReasonForm
from common.lists import PAGE_SIZE, page_number
from common.pages import act_page, posted
from quotes.access import DECIDERS

from ..identity.directory import Directory
from ..identity.duplicates import compare_batch, waiting
from ..identity.merging import keep_apart, label_of, merge_records, split_record
from ..identity.numbers import Formats
from ..models import Cover, Identity, Likeness

BATCHES_A_VISIT = 5
MOST_SHOWN = 200


class SearchForm(forms.Form):
    q = forms.CharField(label=_("Find a record by any of its numbers"), max_length=60, required=False)


def _records(user: User) -> QuerySet[Identity]:
    return Identity.objects.filter(jurisdiction__in=user.workplaces()).select_related("jurisdiction")


def _described(record: Identity, most: int = 3) -> dict[str, Any]:
    """Its numbers, and the latest cover of each of its latest policies."""
    role = Q(holder=record) | Q(owner=record) if record.is_party else Q(insured_object=record)
    policies = record.identifiers.order_by("-policy").values_list("policy", flat=True).distinct()[:most]
    covers = Cover.objects.filter(role, policy__in=list(policies)).select_related("policy", "insurer").latest_first()
    latest = {cover.policy_id: cover for cover in reversed(covers)}
    return {"record": record, "label": label_of(record), "covers": list(latest.values())[::-1]}


def _found(user: User, text: str) -> QuerySet[Identity]:
    log_search(user, text)
    keys: set[int] = set()
    for place, formats in Formats.of_each(user.workplaces().values_list("pk", flat=True)).items() if text else ():
        directory = Directory(place)
        directory.preload(formats.of_any_kind(text))
        keys |= directory.numbers.keys()
    return _records(user).filter(pk__in=keys).order_by("pk")


@allow(*DECIDERS)
def duplicates(request: SignedIn) -> HttpResponse:
    places = list(request.user.workplaces().values_list("pk", flat=True))
    form = SearchForm(request.GET)
    for _batch in range(BATCHES_A_VISIT):
        if not compare_batch(places, waits=False):
            break
    number = page_number(request)
    text = form.cleaned_data["q"] if form.is_valid() else ""
    pairs = Likeness.objects.filter(jurisdiction__in=places, apart=False).select_related("one", "other")
    page = list(pairs[(number - 1) * PAGE_SIZE : number * PAGE_SIZE + 1])
    context = {
        "title": _("Likely duplicates"),
        "form": form,
        "searched": text,
        "found": [_described(record) for record in _found(request.user, text)[:PAGE_SIZE]],
        "pairs": [(pair, _described(pair.one), _described(pair.other)) for pair in page[:PAGE_SIZE]],
        "is_unfinished": waiting(places).exists(),
        "page": number,
        "has_next": len(page) > PAGE_SIZE,
    }
    return render(request, "policies/duplicates.html", context)


@allow(*DECIDERS)
def identity(request: SignedIn, pk: int) -> HttpResponse:
    record = get_object_or_404(_records(request.user), pk=pk)
    search = SearchForm(request.GET)
    search.fields["q"].label = _("Find the record to merge it with, by any of its numbers")
    described = _described(record, MOST_SHOWN)
    form = ReasonForm(*posted(request))
    choices = [(cover.policy_id, f"{cover.policy} · {cover.insured.holder_name}") for cover in described["covers"]]
    policies = forms.TypedMultipleChoiceField(
        label=_("Policies that belong to someone or something else"),
        choices=choices,
        coerce=int,
        widget=forms.CheckboxSelectMultiple,
    )
    form.fields = {"policies": policies, **form.fields}
    text = search.cleaned_data["q"] if search.is_valid() else ""
    others = (
        _found(request.user, text).filter(is_party=record.is_party, jurisdiction=record.jurisdiction_id).exclude(pk=pk)
    )
    return act_page(
        request,
        form,
        partial(split_record, record, by=request.user),
        template="policies/identity.html",
        title=described["label"],
        described=described,
        search=search,
        searched=text,
        found=[_described(other) for other in others[:PAGE_SIZE]],
        done=_("Those policies now have this record of their own."),
    )


@allow(*DECIDERS)
def compare(request: SignedIn, pk: int, other: int) -> HttpResponse:
    one, two = (get_object_or_404(_records(request.user), pk=key) for key in (pk, other))

    def perform(reason: str) -> Identity | str:
        if "apart" in request.POST:
            keep_apart(one, two, request.user, reason)
            messages.success(request, _("They stay two records, and are not offered again."))
            return "duplicates"
        merge_records(one, two, request.user, reason)
        messages.success(request, _("They are now this one record."))
        return one

    return act_page(
        request,
        ReasonForm(*posted(request)),
        perform,
        template="policies/compare.html",
        title=_("Are these the same?"),
        records=[_described(record, 10) for record in (one, two)],
    )
