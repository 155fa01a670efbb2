"""Giving a second factor at sign-in, and setting one up."""

from base64 import b32encode
from textwrap import wrap

import segno
from django import forms
from django.contrib.auth import HASH_SESSION_KEY, update_session_auth_hash
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache
from django_otp.plugins.otp_totp.models import TOTPDevice, default_key

from common.acts import NotAllowed
from common.forms import show_refusal
from common.pages import act_page, posted

from .. import second_factor
from ..access import ANY_ACCOUNT, SignedIn, allow, public
from ..forms import CodeForm, ConfirmedCodeForm, ConfirmingForm
from ..gate import let_in, waiting_user
from ..models import User
from .signing_in import next_page

_KEY = "second_factor_key"


def _codes_page(request: HttpRequest, codes: list[str], onward: str) -> HttpResponse:
    context = {"title": _("Your recovery codes"), "codes": codes, "onward": onward, "link": onward}
    return render(request, "accounts/recovery_codes.html", context)


def _setting_up(request: HttpRequest, user: User, form: forms.Form, onward: str) -> HttpResponse:
    key = request.session.setdefault(_KEY, default_key())
    if form.is_valid():
        try:
            codes = second_factor.enrol(user, key, form.cleaned_data["code"])
        except NotAllowed as refusal:
            show_refusal(form, refusal)
        else:
            del request.session[_KEY]
            # Enrolling ends the user's sessions. This one goes on.
            request.session[HASH_SESSION_KEY] = user.get_session_auth_hash()
            let_in(request)
            request.user = user
            return _codes_page(request, codes, onward)
    device = TOTPDevice(user=user, key=key)
    context = {
        "title": _("Set up a second factor"),
        "form": form,
        "picture": segno.make(device.config_url).svg_data_uri(scale=4, light="#fff"),
        "key": " ".join(wrap(b32encode(device.bin_key).decode(), 4)),
        "replacing": second_factor.has_second_factor(user),
    }
    return render(request, "accounts/second_factor_setup.html", context)


@public
@never_cache
def sign_in_code(request: HttpRequest) -> HttpResponse:
    user = waiting_user(request)
    if user is None:
        return redirect(next_page(request) if request.user.is_authenticated else "sign_in")
    form = CodeForm(*posted(request))
    if not second_factor.has_second_factor(user):
        return _setting_up(request, user, form, next_page(request))

    def enter(code: str) -> str:
        second_factor.check_code(user, code)
        let_in(request)
        return next_page(request)

    form.fields["code"].widget.attrs["autofocus"] = True
    form.fields["code"].help_text = _("Without your phone, enter one of your recovery codes.")
    template = "accounts/sign_in_code.html"
    return act_page(request, form, enter, template=template, title=_("Enter your code"), button=_("Sign in"))


@allow(*ANY_ACCOUNT)
@never_cache
def set_up(request: SignedIn) -> HttpResponse:
    return _setting_up(request, request.user, ConfirmedCodeForm(request, *posted(request)), reverse("account"))


@allow(*ANY_ACCOUNT)
@never_cache
def recovery_codes(request: SignedIn) -> HttpResponse:
    if not second_factor.has_second_factor(request.user):
        return redirect("second_factor")
    form = ConfirmingForm(request, *posted(request))
    if form.is_valid():
        return _codes_page(request, second_factor.renew_recovery_codes(request.user), reverse("account"))
    context = {"title": _("Get new recovery codes"), "lead": _("The codes that you have now will stop working.")}
    return render(request, "accounts/account_form.html", {"form": form, **context})


@allow(*ANY_ACCOUNT)
def turn_off(request: SignedIn) -> HttpResponse:
    def remove(**_values: None) -> str:
        second_factor.remove_second_factor(request.user, request.user)
        update_session_auth_hash(request, request.user)
        return "account"

    return act_page(
        request,
        ConfirmingForm(request, *posted(request)),
        remove,
        template="accounts/account_form.html",
        title=_("Turn off the second factor"),
        lead=_("Your password alone will then open your account."),
        done=_("The second factor of your account was removed."),
    )
