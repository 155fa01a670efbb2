"""The pages of a transfer: proposing it, what it would do or did, and the approver's decisions."""

from collections.abc import Callable
from functools import partial
from typing import Any

from django import forms
from django.contrib import messages
from django.db.models import Count, QuerySet
from django.http import HttpResponse, HttpResponseBase
from django.shortcuts import get_object_or_404, redirect
from django.urls import reverse
from django.utils.translation import gettext_lazy as _
from django.views.decorators.http import require_POST

from accounts.access import SignedIn, allow
from accounts.models import Insurer, Licence, Role, User
from common.acts import NotAllowed
from common.forms import DayField, ReasonForm, reason_field
from common.lists import list_page
from common.pages import act_page, posted
from common.sums import ExactSum
from quotes.access import READERS
from tariffs.engine.term import DAY
from tariffs.models import Decree

from ..models import BUSY, ItemState, Obstacle, Stage, Transfer, TransferItem
from ..transfers import acts
from ..transfers.portfolio import remaining
from .insurers import licence_for, licence_page
from .transfer_tables import ItemFilter, ItemTable, TransferTable

_DECISIONS: dict[str, Callable[[Transfer, User], None]] = {
    "confirm": acts.confirm_transfer,
    "discard": acts.discard_transfer,
    "resume": acts.resume_transfer,
}
_MOST_NAMED = 10
_UNDOING = _(
    "A policy goes back with its days, its debts and its old certificate. One on which the new insurer has recorded "
    "a change, a payment or a claim stays there."
)


class TransferForm(forms.Form):
    def __init__(self, licence: Licence, data: Any, files: Any) -> None:
        place = licence.jurisdiction
        super().__init__(data, files, initial={"day": place.today() + DAY})
        licensed = Licence.objects.filter(jurisdiction=place, suspended=False).exclude(pk=licence.pk)
        receivers = Insurer.objects.filter(licences__in=licensed)
        self.fields["receiver"] = forms.ModelChoiceField(receivers, to_field_name="code", label=_("New insurer"))
        decrees = Decree.objects.filter(jurisdiction=place)
        if decrees.count() > 1:
            self.fields["decree"] = forms.ModelChoiceField(
                decrees, to_field_name="code", required=False, label=_("Tariff"), empty_label=_("Every tariff")
            )
        self.fields["day"] = DayField(label=_("First day with the new insurer"))
        self.fields["reason"] = reason_field(_("Reason"))


def _transfer_for(request: SignedIn, pk: int) -> Transfer:
    return get_object_or_404(Transfer.objects.visible_to(request.user), pk=pk)


@allow(Role.APPROVER)
def propose(request: SignedIn, pk: int) -> HttpResponse:
    licence = licence_for(request, pk)
    return licence_page(
        request,
        licence,
        TransferForm(licence, *posted(request)),
        partial(acts.propose_transfer, licence, by=request.user),
        title=_("Transfer the portfolio"),
        button=_("Show the effect"),
        notes=[_("You see which policies can move, and which cannot, before anything changes.")],
    )


@allow(*READERS)
def transfers(request: SignedIn) -> HttpResponseBase:
    rows = Transfer.objects.visible_to(request.user).select_related("source", "receiver", "jurisdiction")
    links = [(_("Insurers"), reverse("insurers"))] if request.user.has_role(Role.APPROVER) else []
    return list_page(request, rows, TransferTable, title=str(_("Portfolio transfers")), links=links)


def _summary(items: QuerySet[TransferItem]) -> dict[str, Any]:
    states = dict(items.order_by().values_list("state").annotate(count=Count("pk")))
    obstacles = items.exclude(obstacle="").order_by("obstacle").values_list("obstacle").annotate(count=Count("pk"))
    moving = items.filter(state__in=(ItemState.READY, ItemState.MOVED)).order_by("currency").values("currency")
    return {
        "states": [(state.label, states[state]) for state in ItemState if state in states],
        "obstacles": [(Obstacle(code).label, count) for code, count in obstacles],
        "totals": moving.annotate(price=ExactSum("unexpired"), paid=ExactSum("prepaid")),
        "moved": states.get(ItemState.MOVED, 0),
    }


def _remaining(found: Transfer, user: User) -> dict[str, Any]:
    """What the earlier insurer keeps is no business of the receiver's."""
    if found.stage not in (Stage.CHECKED, Stage.DONE) or user.insurer_id == found.receiver_id:
        return {}
    policies = remaining(found)
    return {"remaining": policies.count(), "first_remaining": policies.order_by("pk")[:_MOST_NAMED]}


def _hidden_columns(found: Transfer, user: User, items: QuerySet[TransferItem]) -> set[str]:
    if user.insurer_id == found.receiver_id:
        return {"policy", "obstacle", "refusal", "undo"}
    if user.insurer_id:
        return {"earlier", "successor", "refusal", "undo"}
    has_moved = items.exclude(successor=None).exists()
    is_shown = {
        "earlier": False,
        "successor": has_moved,
        "refusal": items.exclude(refusal="").exists(),
        "undo": has_moved and user.has_role(Role.APPROVER),
    }
    return {name for name, shown in is_shown.items() if not shown}


@allow(*READERS)
def transfer(request: SignedIn, pk: int) -> HttpResponseBase:
    found = _transfer_for(request, pk)
    user = request.user
    items = found.items_for(user)
    return list_page(
        request,
        items.select_related("policy", "successor"),
        ItemTable,
        ItemFilter,
        title=str(_("Transfer of a portfolio")),
        template="interventions/transfer.html",
        exclude=_hidden_columns(found, user, items),
        lead=str(found),
        transfer=found,
        is_busy=found.stage in BUSY,
        decides=user.has_role(Role.APPROVER),
        **_summary(items),
        **_remaining(found, user),
    )


@allow(Role.APPROVER)
@require_POST
def decide(request: SignedIn, pk: int) -> HttpResponse:
    found = _transfer_for(request, pk)
    decision = _DECISIONS.get(request.POST.get("decision", ""))
    try:
        if decision:
            decision(found, request.user)
    except NotAllowed as refusal:
        messages.error(request, str(refusal))
    return redirect(found if found.pk else "transfers")


@allow(Role.APPROVER)
def undo(request: SignedIn, pk: int) -> HttpResponse:
    found = _transfer_for(request, pk)
    perform = partial(acts.undo_transfer, found, request.user)
    return act_page(
        request, ReasonForm(*posted(request)), perform, title=_("Undo the transfer"), notes=[_UNDOING], back=found
    )


@allow(Role.APPROVER)
def undo_policy(request: SignedIn, pk: int, number: str) -> HttpResponse:
    found = _transfer_for(request, pk)
    item = get_object_or_404(found.items, policy__number=number)
    return act_page(
        request,
        ReasonForm(*posted(request)),
        partial(acts.undo_for_policy, item, request.user),
        title=_("Undo the transfer"),
        lead=str(item),
        notes=[_UNDOING],
        back=found,
        done=_("The policy is back with its earlier insurer."),
    )
