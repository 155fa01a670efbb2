"""The page that pays a claim. The clerk enters the gross loss, and confirms the working if it takes anything off."""

from typing import Any

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _

from accounts.access import SignedIn
from common.acts import NotAllowed
from common.forms import show_refusal
from common.pages import posted
from tariffs.authoring.drafts import fingerprint

from ..claims.covers import cover_name
from ..claims.forms import SettlementForm
from ..claims.paying import plan_settlement, settle_loss
from ..claims.settling import Loss, worded
from ..models import Claim
from .confirming import once


def payment_page(request: SignedIn, claim: Claim) -> HttpResponse:
    form = SettlementForm(claim, *posted(request))
    context: dict[str, Any] = {"title": _("Record a payment"), "back": claim, "form": form}

    def pay(amount: Any, damage: str, day: Any, third_party: Any, note: str, **more: Any) -> bool:
        loss = Loss(amount, more.pop("depreciation_percent", None), more.pop("deductible_basis", None))
        settlement = plan_settlement(claim, damage, loss, day, third_party, **more)
        shown = fingerprint(settlement.as_json(), str(third_party))
        if len(settlement.lines) > 1 and request.POST.get("confirm") != shown:
            context["working"] = worded(settlement.lines, claim.currency)
            context.update(shown=shown, net=settlement.net, cover=cover_name(settlement.cover))
            return False
        settle_loss(claim, request.user, damage, loss, day, third_party, note, **more)
        return True

    pay_once = once(claim, form, pay)
    try:
        if form.is_valid() and pay_once(**form.cleaned_data):
            messages.success(request, _("The payment is recorded."))
            return redirect(claim)
    except NotAllowed as refusal:
        show_refusal(form, refusal)
    return render(request, "policies/settle.html", context)
