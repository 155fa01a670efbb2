"""The people whom a manager, an approver or the operator looks after."""

from functools import partial
from typing import Any

import django_filters
import django_tables2 as tables
from django.contrib import messages
from django.core.exceptions import PermissionDenied
from django.db.models import QuerySet
from django.http import HttpResponse, HttpResponseBase
from django.shortcuts import get_object_or_404, redirect
from django.urls import reverse
from django.utils.translation import gettext_lazy as _
from django.views.decorators.http import require_POST

from common.acts import NotAllowed
from common.lists import DayColumn, badge, list_page
from common.pages import act_page, posted
from common.searching import containing

from .. import mail, people
from ..access import SignedIn, allow
from ..models import Invitation, User
from ..rights import GRANTORS, Rights, managed_by, persons
from ..second_factor import has_second_factor, remove_second_factor
from ..team_forms import ChangeRightsForm, InvitationForm, ReasonForm

_FORM = "accounts/team_form.html"


class TeamTable(tables.Table):
    username = tables.Column(_("Username"), linkify=("person", [tables.A("pk")]))
    name = tables.Column(_("Name"), "get_full_name", order_by=["last_name", "first_name"])
    email = tables.Column(_("E-mail address"))
    role = tables.Column(_("Role"), "title", order_by="role")
    insurer = tables.Column(_("Insurer"))
    last_login = DayColumn(_("Last signed in"))
    is_active = tables.Column(_("Status"))

    class Meta:
        empty_text = _("Nobody yet. Invite the first person.")

    def value_is_active(self, value: bool) -> object:
        return _("Active") if value else _("Deactivated")

    def render_is_active(self, value: bool) -> str:
        return badge(self.value_is_active(value), "good" if value else "")


class TeamFilter(django_filters.FilterSet):
    q = django_filters.CharFilter(label=_("Name or e-mail address"), method="named", max_length=150)

    def named(self, rows: QuerySet[User], _name: str, text: str) -> QuerySet[User]:
        return containing(rows, ("username", "first_name", "last_name", "email", "insurer__name"), text)


def _team(request: SignedIn) -> QuerySet[User]:
    return managed_by(request.user, persons().select_related("insurer"))


def _invitations(request: SignedIn) -> QuerySet[Invitation]:
    return managed_by(request.user, Invitation.objects.select_related("insurer", "mail"))


@allow(*GRANTORS)
def team(request: SignedIn) -> HttpResponseBase:
    links = [(_("Invite a colleague"), reverse("invite"))]
    if not request.user.insurer:
        links.append((_("Invite an insurer's manager"), reverse("invite_manager")))
    else:
        links.append((_("Letterhead"), reverse("letterhead")))
    if request.user.is_superuser:
        links.append((_("Outgoing e-mail"), reverse("outgoing_mail")))
    return list_page(
        request,
        _team(request).order_by("-is_active", "username"),
        TeamTable,
        TeamFilter,
        title=str(_("Team")),
        template="accounts/team.html",
        exclude=["insurer"] if request.user.insurer else [],
        links=links,
        invitations=_invitations(request),
    )


def _invite(request: SignedIn, email: str, language: str, rights: Rights) -> str:
    link = people.invite(email, language, rights, request.user)
    if mail.reaches_people():
        notice = _("The invitation to %(email)s is queued. This page shows when it has been sent.")
        messages.success(request, notice % {"email": email})
    else:
        notice = _("This installation sends no e-mail. Give this link to %(email)s yourself: %(link)s")
        messages.warning(request, notice % {"email": email, "link": link})
    return "team"


@allow(*GRANTORS)
def invite(request: SignedIn, manager: bool = False) -> HttpResponse:
    form = InvitationForm(request.user, manager or request.user.insurer is not None, *posted(request))
    form.initial["insurer"] = request.GET.get("insurer")
    return act_page(
        request,
        form,
        lambda email, language, **_rights: _invite(request, email, language, form.rights()),
        template=_FORM,
        title=_("Invite an insurer's manager") if manager else _("Invite a colleague"),
        lead=_("They will get a link with which to choose their own username and password."),
        button=_("Send the invitation"),
    )


@allow(*GRANTORS)
@require_POST
def pending_invitation(request: SignedIn, pk: int) -> HttpResponse:
    invitation = get_object_or_404(_invitations(request), pk=pk)
    try:
        if "withdraw" in request.POST:
            people.withdraw_invitation(invitation, request.user)
            messages.success(request, _("The invitation was withdrawn."))
        else:
            _invite(request, invitation.email, invitation.language, Rights.of(invitation))
    except NotAllowed as refusal:
        messages.error(request, str(refusal))
    return redirect("team")


@allow(*GRANTORS)
def person(request: SignedIn, pk: int) -> HttpResponse:
    found = get_object_or_404(_team(request), pk=pk)
    if found == request.user:
        return redirect("account")
    form = ChangeRightsForm(request.user, found, *posted(request))

    def save(reason: str, **_rights: Any) -> str:
        people.change_rights(found, form.rights(), request.user, reason)
        return "team"

    return act_page(
        request,
        form,
        save,
        template="accounts/person.html",
        title=str(found),
        done=_("The rights were saved."),
        person=found,
        has_second_factor=has_second_factor(found),
    )


def _with_a_reason(request: SignedIn, found: User, perform: Any, **words: Any) -> HttpResponse:
    def go(reason: str) -> str:
        perform(request.user, reason)
        return reverse("person", args=[found.pk])

    return act_page(request, ReasonForm(*posted(request)), go, template=_FORM, person=found, **words)


@allow(*GRANTORS)
def set_active(request: SignedIn, pk: int, active: bool) -> HttpResponse:
    found = get_object_or_404(_team(request), pk=pk)
    if active:
        title = _("Reactivate the account")
        lead = _("They can sign in again, with the rights that they had.")
    else:
        title = _("Deactivate the account")
        lead = _("They are signed out at once. Their work keeps their name.")
    done = _("The account was reactivated.") if active else _("The account was deactivated.")
    return _with_a_reason(request, found, partial(people.set_active, found, active), title=title, lead=lead, done=done)


@allow(*GRANTORS)
def reset_second_factor(request: SignedIn, pk: int) -> HttpResponse:
    if not request.user.is_superuser or pk == request.user.pk:
        raise PermissionDenied
    found = get_object_or_404(User, pk=pk)
    return _with_a_reason(
        request,
        found,
        partial(remove_second_factor, found),
        title=_("Reset the second factor"),
        lead=_("Be sure who is asking: whoever has their password can then set up a new one."),
        done=_("The second factor was reset."),
    )
