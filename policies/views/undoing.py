"""The pages that undo an act on a policy, and those on which the authority agrees to void one."""

from functools import partial

import django_tables2 as tables
from django.http import Http404, HttpResponse, HttpResponseBase
from django.shortcuts import get_object_or_404
from django.urls import reverse
from django.utils.html import format_html
from django.utils.translation import gettext_lazy as _

from accounts.access import SignedIn, allow
from accounts.models import INSURERS
from common.forms import ReasonForm
from common.language import show_day
from common.lists import NO_WRAP, DayColumn, badge, list_page
from common.pages import act_page, posted
from quotes.access import DECIDERS, READERS
from quotes.forms.decision import DecisionForm
from quotes.lists import ApprovalFilter, BusinessTable
from quotes.models import Approval

from ..access import policy_for
from ..models import Movement, MovementKind, Policy, VoidRequest
from ..timeline.reversing import reinstate_policy, reverse_movement, settle_misbooking
from ..timeline.voiding import decide_void, request_void
from .confirming import confirm_page

VICTIMS = _("Third parties keep the cover that they have had until now.")


def _movement(policy: Policy, place: int) -> Movement:
    movement = next(iter(policy.movements.all()[place - 1 : place]), None) if 0 < place < 10**9 else None
    if movement is None:
        raise Http404
    return movement


@allow(*INSURERS)
def undo(request: SignedIn, number: str, id: int) -> HttpResponse:
    policy = policy_for(request, number)
    movement = _movement(policy, id)
    return confirm_page(
        request,
        policy,
        ReasonForm(*posted(request)),
        partial(reverse_movement, movement, request.user),
        title=_("Undo an act"),
        lead=f"{movement.get_kind_display()} · {show_day(movement.starts)}",
        notes=[VICTIMS],
        done=_("The act is undone, and its note is ready."),
    )


@allow(*DECIDERS)
def undo_void(request: SignedIn, number: str, id: int) -> HttpResponse:
    if _movement(policy_for(request, number), id).kind != MovementKind.VOID:
        raise Http404
    return undo(request, number, id)


@allow(*INSURERS)
def reinstate(request: SignedIn, number: str) -> HttpResponse:
    policy = policy_for(request, number)
    perform = partial(reinstate_policy, policy, request.user)
    form = ReasonForm(*posted(request))
    return confirm_page(
        request, policy, form, perform, title=_("Reinstate the policy"), done=_("The policy is reinstated.")
    )


@allow(*INSURERS)
def settle(request: SignedIn, number: str) -> HttpResponse:
    policy = policy_for(request, number)
    perform = partial(settle_misbooking, policy, request.user)
    form = ReasonForm(*posted(request))
    return confirm_page(request, policy, form, perform, title=_("Settle the wrong booking"), done=_("It is settled."))


@allow(*INSURERS)
def ask_to_void(request: SignedIn, number: str, id: int) -> HttpResponse:
    policy = policy_for(request, number)
    movement = _movement(policy, id)
    note = _(
        "For cover that never should have existed. If the authority agrees, all is refunded and nobody was ever "
        "covered. Until then nothing changes."
    )
    return act_page(
        request,
        ReasonForm(*posted(request)),
        partial(request_void, policy, request.user, movement=movement),
        title=_("Ask the authority to void it"),
        lead=f"{movement.get_kind_display()} · {show_day(movement.starts)}",
        notes=[note],
        back=policy,
        done=_("The authority has been told."),
    )


class VoidRequestTable(BusinessTable):
    policy = tables.Column(_("Policy"), linkify=True, attrs=NO_WRAP)
    insurer = tables.Column(_("Insurer"))
    starts = DayColumn(_("First day"), accessor="term__starts")
    filed_at = DayColumn(_("Filed"))
    reason = tables.Column(_("Reason"), orderable=False)
    status = tables.Column(_("Status"))
    comment = tables.Column(_("The authority's comment"), orderable=False)

    class Meta:
        empty_text = _("No insurer has asked for a policy to be voided. That is asked from the policy's timeline.")

    def render_status(self, value: str, record: VoidRequest) -> str:
        shown = badge(value, Approval(record.status).tone)
        if record.status == Approval.FILED and self.request.user.has_role(*DECIDERS):
            return format_html('{} <a href="{}">{}</a>', shown, reverse("decide_void", args=[record.pk]), _("Decide"))
        return shown

    def value_status(self, value: str) -> str:
        return value


@allow(*READERS)
def void_requests(request: SignedIn) -> HttpResponseBase:
    rows = VoidRequest.objects.visible_to(request.user).select_related("insurer", "policy", "term")
    return list_page(request, rows, VoidRequestTable, ApprovalFilter, title=str(_("Requests to void")))


@allow(*DECIDERS)
def decide(request: SignedIn, pk: int) -> HttpResponse:
    found = get_object_or_404(VoidRequest.objects.visible_to(request.user), pk=pk)
    form = DecisionForm(*posted(request))
    del form.fields["valid_from"]
    return confirm_page(
        request,
        found.policy,
        form,
        partial(decide_void, found, request.user),
        title=_("Decide"),
        lead=f"{found.insurer}: {found.reason}",
        notes=[_("Once it is void, victims cannot claim on it, even for days that are past.")],
        done=_("The insurer has been told."),
    )
