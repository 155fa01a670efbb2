from decimal import Decimal
from functools import partial

import django_tables2 as tables
from django import forms
from django.http import HttpResponse, HttpResponseBase
from django.shortcuts import get_object_or_404
from django.urls import reverse
from django.utils.html import format_html
from django.utils.translation import gettext_lazy as _

from accounts.access import SignedIn, allow
from accounts.models import Role
from common.forms import DayField, NumberField, reason_field
from common.lists import AMOUNT, DayColumn, badge, list_page
from common.only_choice import skip_if_only_choice
from common.pages import act_page, posted
from tariffs.wording.words import percentage

from ..access import DECIDERS, READERS
from ..forms.decision import DecisionForm
from ..lists import ApprovalFilter, BusinessTable
from ..loadings import decide_loading, decrees_with_loadings, file_loading
from ..models import Approval, LoadingFiling


class LoadingTable(BusinessTable):
    insurer = tables.Column(_("Insurer"))
    decree = tables.Column(_("Tariff"))
    percent = tables.Column(_("Expense loading"), attrs=AMOUNT, orderable=False)
    valid_from = DayColumn(_("In force from"))
    status = tables.Column(_("Status"))
    comment = tables.Column(_("The authority's comment"), orderable=False)

    class Meta:
        empty_text = _("No loading is filed. Until one is approved, any premium inside the band is compliant.")

    def render_percent(self, value: Decimal) -> str:
        return percentage(value)

    def value_percent(self, value: Decimal) -> Decimal:
        return value

    def render_status(self, value: str, record: LoadingFiling) -> str:
        shown = badge(value, Approval(record.status).tone)
        if record.status == Approval.FILED and self.request.user.has_role(*DECIDERS):
            return format_html(
                '{} <a href="{}">{}</a>', shown, reverse("decide_loading", args=[record.pk]), _("Decide")
            )
        return shown

    def value_status(self, value: str) -> str:
        return value


class LoadingForm(forms.Form):
    decree = forms.TypedChoiceField(label=_("Tariff"))
    percent = NumberField(label=_("Expense loading, % of the commercial premium"), places=4)
    valid_from = DayField(label=_("In force from"))
    grounds = reason_field(_("Grounds"), required=False)


@allow(*READERS)
def loadings(request: SignedIn) -> HttpResponseBase:
    rows = LoadingFiling.objects.visible_to(request.user).select_related("insurer", "decree__jurisdiction")
    files = request.user.has_role(Role.MANAGER) and decrees_with_loadings(request.user)
    links = [(_("File a loading"), reverse("file_loading"))] if files else []
    links.append((_("Policies sold with no approved loading"), f"{reverse('policies')}?unloaded=true"))
    lead = _("Where a tariff is a band, an insurer's approved loading fixes its own price inside it.")
    return list_page(
        request, rows, LoadingTable, ApprovalFilter, title=str(_("Expense loadings")), lead=lead, links=links
    )


@allow(Role.MANAGER)
def file(request: SignedIn) -> HttpResponse:
    form = LoadingForm(*posted(request))
    decrees = {each.code: each for each in decrees_with_loadings(request.user)}
    form.fields["decree"] = forms.TypedChoiceField(label=_("Tariff"), choices=list(decrees.items()), coerce=decrees.get)
    skip_if_only_choice(form.fields["decree"])
    perform = partial(file_loading, request.user)
    return act_page(request, form, perform, title=_("File a loading"), done=_("The authority has been told."))


@allow(*DECIDERS)
def decide(request: SignedIn, pk: int) -> HttpResponse:
    filing = get_object_or_404(LoadingFiling.objects.visible_to(request.user), pk=pk)
    form = DecisionForm(*posted(request), initial={"valid_from": filing.valid_from})
    notes = filter(None, [f"{filing.insurer} · {filing.decree} · {percentage(filing.percent)}", filing.grounds])
    perform = partial(decide_loading, filing, request.user)
    return act_page(
        request, form, perform, title=_("Decide"), notes=notes, back=filing, done=_("The insurer has been told.")
    )
