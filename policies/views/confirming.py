"""The page of an act that shows its effect first. The act is carried out and taken back, so the two cannot differ."""

import hashlib
from collections.abc import Callable
from typing import Any

from django import forms
from django.contrib import messages
from django.db import transaction
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext_lazy as _

from accounts.access import SignedIn
from accounts.locks import locks_of
from common.acts import NotAllowed, act
from common.forms import show_refusal

from ..models import Claim, Policy
from ..timeline.effects import effects_between, position_of


def confirm_page(
    request: SignedIn, policy: Policy, form: forms.Form, perform: Callable[..., Any], *, done: object, **context: Any
) -> HttpResponse:
    """Only the effect that was shown can be confirmed, so a second click changes nothing unseen."""
    context = {"back": policy, "form": form, **context}
    if form.is_valid():
        try:
            with act(*locks_of(policy)):
                before = position_of(policy)
                perform(**form.cleaned_data)
                effects = effects_between(before, position_of(policy))
                asked = [
                    (name, str(value)) for name, value in form.cleaned_data.items() if name not in ("reason", "comment")
                ]
                shown = hashlib.sha256(repr((asked, before, effects)).encode()).hexdigest()
                is_confirmed = request.POST.get("confirm") == shown
                transaction.set_rollback(not is_confirmed)
        except NotAllowed as refusal:
            show_refusal(form, refusal)
        else:
            if is_confirmed:
                messages.success(request, str(done))
                return redirect(context["back"])
            context |= {"effects": effects, "shown": shown, "is_stale": "confirm" in request.POST}
    return render(request, "policies/confirm.html", context)


def once(claim: Claim, form: forms.Form, perform: Callable[..., Any]) -> Callable[..., Any]:
    """A form holds for the claim as it was when the form was opened, so a double click pays nothing twice."""
    form.fields["seen"] = forms.IntegerField(widget=forms.HiddenInput, initial=claim.events.count())

    @act(*locks_of(claim))
    def if_unchanged(seen: int, **values: Any) -> Any:
        if seen != (now := claim.events.count()):
            form.data = {**form.data.dict(), "seen": now}  # type: ignore[attr-defined]
            raise NotAllowed(
                _("The claim has changed since you opened this page. Check it before you send this again.")
            )
        return perform(**values)

    return if_unchanged
