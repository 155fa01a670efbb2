"""A manager's pages for the insurer's brokers and branches."""

from functools import partial
from typing import Any

import django_filters
import django_tables2 as tables
from django import forms
from django.contrib import messages
from django.db.models import QuerySet
from django.http import HttpResponse, HttpResponseBase
from django.shortcuts import get_object_or_404, redirect
from django.urls import reverse
from django.utils.html import format_html
from django.utils.http import urlencode
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext
from django.views.decorators.http import require_POST

from accounts.access import SignedIn, allow
from accounts.models import Role, User
from common.lists import badge, list_page
from common.pages import act_page, posted
from common.searching import containing

from ..models import Outlet, OutletKind
from ..models.outlets import LONGEST_NAME
from ..outlets.finding import outlets_of
from ..outlets.keeping import add_outlet, correct_outlet, set_retired

_ADD = {OutletKind.BROKER: _("Add a broker"), OutletKind.BRANCH: _("Add a branch")}


class OutletForm(forms.Form):
    name = forms.CharField(label=_("Name"), max_length=LONGEST_NAME)
    reference = forms.CharField(
        label=_("Reference"), max_length=60, required=False, help_text=_("A registration number, or your own code.")
    )
    other_names = forms.CharField(
        label=_("Other names"),
        max_length=5000,
        required=False,
        widget=forms.Textarea({"rows": 3}),
        help_text=_(
            "One on each line. Each of them means this record. Capitals, accents and punctuation do not count."
        ),
    )

    def __init__(self, request: SignedIn, kind: str, initial: dict[str, Any] | None = None) -> None:
        super().__init__(*posted(request), initial=initial)
        if kind == OutletKind.BRANCH:
            self.fields["members"] = forms.ModelMultipleChoiceField(
                User.objects.filter(insurer=request.user.insurer_id, is_active=True).order_by("username"),
                label=_("Who works there"),
                required=False,
                widget=forms.CheckboxSelectMultiple,
                help_text=_("What they issue belongs to this branch. A person leaves any other branch."),
            )

    def clean_other_names(self) -> list[str]:
        names = [line.strip() for line in self.cleaned_data["other_names"].splitlines()]
        if any(len(name) > LONGEST_NAME for name in names):
            raise forms.ValidationError(_("A name has at most %(limit)s characters.") % {"limit": LONGEST_NAME})
        return names


class OutletSearch(django_filters.FilterSet):
    text = django_filters.CharFilter(label=_("Name"), method="search")

    def search(self, outlets: QuerySet[Outlet], _name: str, text: str) -> QuerySet[Outlet]:
        return containing(outlets, ["names__text", "reference"], text)


class OutletTable(tables.Table):
    name = tables.Column(_("Name"), linkify=True)
    kind = tables.Column(_("Kind"))
    reference = tables.Column(_("Reference"))
    retired = tables.Column(_("Status"))
    policies = tables.Column(_("Policies"), accessor="name", orderable=False, exclude_from_export=True)

    class Meta:
        empty_text = _("Add your brokers and branches, and clerks can choose them when they issue a policy.")

    def value_retired(self, value: bool) -> str:
        return str(_("Retired") if value else pgettext("a broker or a branch", "In use"))

    def render_retired(self, value: bool) -> str:
        return badge(self.value_retired(value), "" if value else "good")

    def render_policies(self, record: Outlet) -> str:
        query = urlencode({record.kind: record.name})
        return format_html('<a href="{}?{}">{}</a>', reverse("policies"), query, _("See the policies"))


@allow(Role.MANAGER)
def outlets(request: SignedIn) -> HttpResponseBase:
    links = [(label, reverse(f"add_{kind}")) for kind, label in _ADD.items()]
    title = str(_("Brokers and branches"))
    return list_page(request, outlets_of(request.user), OutletTable, OutletSearch, title=title, links=links)


def _form_page(request: SignedIn, form: OutletForm, save: Any, **context: Any) -> HttpResponse:
    def perform(**values: Any) -> str:
        save(request.user, **values)
        return "outlets"

    return act_page(request, form, perform, template="policies/outlet.html", done=_("The record is saved."), **context)


@allow(Role.MANAGER)
def add(request: SignedIn, kind: OutletKind) -> HttpResponse:
    return _form_page(request, OutletForm(request, kind), partial(add_outlet, kind), title=_ADD[kind])


@allow(Role.MANAGER)
def outlet(request: SignedIn, pk: int) -> HttpResponse:
    found = get_object_or_404(outlets_of(request.user), pk=pk)
    initial = {
        "name": found.name,
        "reference": found.reference,
        "other_names": "\n".join(found.other_names),
        "members": list(found.members.values_list("user", flat=True)),
    }
    form = OutletForm(request, found.kind, initial)
    return _form_page(request, form, partial(correct_outlet, found), title=found.name, button=_("Save"), outlet=found)


@allow(Role.MANAGER)
@require_POST
def retire(request: SignedIn, pk: int) -> HttpResponse:
    found = get_object_or_404(outlets_of(request.user), pk=pk)
    set_retired(found, "restore" not in request.POST, request.user)
    messages.success(request, _("The record is saved."))
    return redirect("outlets")
