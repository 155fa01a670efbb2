"""Where an insurer's manager, or a member of the police, creates and revokes keys."""

from functools import partial

from django import forms
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, render
from django.urls import reverse
from django.utils.translation import gettext_lazy as _
from django.views.decorators.cache import never_cache

from accounts.access import SignedIn, allow
from accounts.models import Role
from common.acts import NotAllowed
from common.forms import show_refusal
from common.pages import act_page, posted

from ..keys import create_key, is_suspended, revoke_key
from ..models import ApiKey

_FOR_INSURERS = _("A key lets one of your own systems do what a clerk does: file quotes, and keep policies and claims.")
_FOR_THE_POLICE = _(
    "A key lets one of your own systems ask whether a vehicle is insured, and nothing else. "
    "Each look-up is logged. A key works only while your account does."
)


class KeyForm(forms.Form):
    name = forms.CharField(label=_("Name"), max_length=60, help_text=_("Such as the system that will use it."))


@allow(Role.MANAGER, Role.POLICE)
@never_cache
def api_keys(request: SignedIn) -> HttpResponse:
    """A new secret is shown in this answer alone: a redirect would have to store it somewhere."""
    form = KeyForm(*posted(request))
    created = None
    secret = ""
    if form.is_valid():
        try:
            created, secret = create_key(form.cleaned_data["name"], request.user)
            form = KeyForm()
        except NotAllowed as refusal:
            show_refusal(form, refusal)
    insurer = request.user.insurer
    context = {
        "title": _("API keys"),
        "lead": _FOR_INSURERS if insurer else _FOR_THE_POLICE,
        "links": [(_("API reference"), reverse("api_docs"))],
        "keys": ApiKey.objects.kept_by(request.user).select_related("created_by"),
        "suspended": insurer and is_suspended(insurer),
    }
    return render(request, "api/keys.html", context | {"form": form, "created": created, "secret": secret})


@allow(Role.MANAGER, Role.POLICE)
def revoke(request: SignedIn, prefix: str) -> HttpResponse:
    key = get_object_or_404(ApiKey.objects.kept_by(request.user), prefix=prefix)
    return act_page(
        request,
        forms.Form(*posted(request)),
        partial(revoke_key, key, request.user),
        title=_("Revoke the key"),
        notes=[_("Whatever uses this key stops working at once. This cannot be undone.")],
        back=key,
        done=_("The key is revoked."),
    )
