"""Who is licensed where, and who is suspended."""

from typing import Any

import django_filters
import django_tables2 as tables
from django.db.models import QuerySet
from django.http import HttpResponse, HttpResponseBase
from django.shortcuts import get_object_or_404
from django.urls import reverse
from django.utils.html import format_html
from django.utils.translation import gettext_lazy as _

from common.lists import badge, list_page
from common.pages import act_page, posted
from common.searching import containing

from ..access import EVERY_ROLE, SignedIn, allow
from ..insurers import add_insurer
from ..licences import LicenceStatus, set_suspended, status_of, withdrawal_of
from ..models import Insurer, Jurisdiction, Licence, Role, User
from ..team_forms import InsurerForm, ReasonForm

_ACTS = {True: _("Suspend the licence"), False: _("Lift the suspension")}


def _status(is_suspended: bool, licence: Licence | None) -> LicenceStatus:
    if licence:
        return status_of(licence)
    return LicenceStatus.SUSPENDED if is_suspended else LicenceStatus.LICENSED


class LicenceTable(tables.Table):
    insurer = tables.Column(_("Insurer"))
    jurisdiction = tables.Column(_("Jurisdiction"))
    suspended = tables.Column(_("Status"))
    suspension_reason = tables.Column(_("Reason"), orderable=False)
    decision = tables.Column(_("Decision"), "pk", orderable=False, exclude_from_export=True)

    class Meta:
        empty_text = _("No insurer is licensed yet. An approver adds the first.")

    def value_suspended(self, value: bool, record: Licence | None = None) -> object:
        return _status(value, record).label

    def render_suspended(self, value: bool, record: Licence | None = None) -> str:
        status = _status(value, record)
        return badge(status.label, status.tone)

    def render_decision(self, record: Licence) -> str:
        if withdrawal_of(record):
            return format_html('<a href="{}">{}</a>', reverse("undo_withdrawal", args=[record.pk]), _("Undo"))
        url = reverse("restore_licence" if record.suspended else "suspend_licence", args=[record.pk])
        return format_html('<a href="{}">{}</a>', url, _ACTS[not record.suspended])


class LicenceFilter(django_filters.FilterSet):
    q = django_filters.CharFilter(label=_("Insurer"), method="named", max_length=120)

    def named(self, rows: QuerySet[Licence], _name: str, text: str) -> QuerySet[Licence]:
        return containing(rows, ["insurer__name"], text)


def _visible_to(user: User) -> QuerySet[Licence]:
    rows = Licence.objects.select_related("insurer", "jurisdiction", "withdrawal")
    return rows.filter(insurer=user.insurer) if user.insurer else rows.filter(jurisdiction__in=user.workplaces())


@allow(*EVERY_ROLE)
def licences(request: SignedIn) -> HttpResponseBase:
    user = request.user
    return list_page(
        request,
        _visible_to(user).order_by("-suspended", "insurer", "jurisdiction"),
        LicenceTable,
        None if user.insurer else LicenceFilter,
        title=str(_("Licences")),
        exclude=[] if user.has_role(Role.APPROVER) else ["decision"],
        links=[(_("Add an insurer"), reverse("add_insurer"))] if user.has_role(Role.APPROVER) else [],
    )


@allow(Role.APPROVER)
def new_insurer(request: SignedIn) -> HttpResponse:
    def perform(jurisdictions: QuerySet[Jurisdiction], **details: Any) -> str:
        insurer = add_insurer(Insurer(**details), list(jurisdictions), request.user)
        return reverse("invite_manager", query={"insurer": insurer.pk})

    return act_page(
        request,
        InsurerForm(request.user, *posted(request)),
        perform,
        template="accounts/licence_form.html",
        title=_("Add an insurer"),
        lead=_(
            "It is licensed at once. Its code can never be changed, and its manager can complete its address and "
            "contact."
        ),
        done=_("The insurer is licensed. Now invite its manager."),
    )


@allow(Role.APPROVER)
def decide(request: SignedIn, pk: int, suspended: bool) -> HttpResponse:
    licence = get_object_or_404(_visible_to(request.user), pk=pk)

    def perform(reason: str) -> str:
        set_suspended(licence, suspended, reason, request.user)
        return "licences"

    effect = _("The insurer will write no new business here. Its policies stay valid, and it must still serve them.")
    return act_page(
        request,
        ReasonForm(*posted(request)),
        perform,
        template="accounts/licence_form.html",
        title=_ACTS[suspended],
        lead=str(licence),
        notes=[effect] if suspended else [licence.suspension_reason] if licence.suspended else [],
        done=_("The licence was suspended.") if suspended else _("The suspension was lifted."),
    )
