"""Getting in: by password, by invitation, or after forgetting the password."""

from collections.abc import Callable
from functools import wraps
from typing import Any
from urllib.parse import urlencode

from django.conf import settings
from django.contrib import messages
from django.contrib.auth import login
from django.contrib.auth import views as auth
from django.contrib.auth.tokens import default_token_generator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.http import url_has_allowed_host_and_scheme, urlsafe_base64_encode
from django.utils.translation import gettext_lazy as _
from django.views.decorators.cache import never_cache

from common.pages import act_page, posted
from common.throttle import client_address, seconds_to_wait, within_limit

from .. import mail, people
from ..access import public
from ..error_pages import too_many
from ..forms import ForgottenForm, JoiningForm, SignInForm
from ..gate import waiting_user
from ..models import User

RESET_MAILS_A_MINUTE = 1
BY_PASSWORD = "django.contrib.auth.backends.ModelBackend"


def next_page(request: HttpRequest) -> str:
    wanted = request.GET.get("next", "")
    is_ours = wanted.startswith("/") and url_has_allowed_host_and_scheme(wanted, None)
    return wanted if is_ours else reverse("home")


def _after_password(request: HttpRequest, page: str) -> str:
    return f"{reverse('sign_in_code')}?{urlencode({'next': page})}" if waiting_user(request) else page


def _open_to_strangers(view: Callable[..., Any]) -> Callable[..., Any]:
    @wraps(view)
    def limited(request: HttpRequest, **parts: str) -> Any:
        caller = f"sign-in {client_address(request)}"
        if request.method == "POST" and not within_limit(caller, settings.SIGN_INS_A_MINUTE):
            return too_many(request, seconds_to_wait())
        return view(request, **parts)

    return public(never_cache(limited))


class _SignIn(auth.LoginView):
    form_class = SignInForm
    template_name = "accounts/sign_in.html"
    extra_context = {"title": _("Sign in")}

    def get(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        if waiting_user(request):
            return redirect(self.get_success_url())
        return super().get(request, *args, **kwargs)

    def get_success_url(self) -> str:
        return _after_password(self.request, super().get_success_url())


class _NewPassword(auth.PasswordResetConfirmView):
    template_name = "accounts/new_password.html"
    title = _("Choose a new password")

    def get_user(self, uidb64: str) -> Any:
        user = super().get_user(uidb64)
        return user if user and user.is_active else None

    def form_valid(self, form: Any) -> HttpResponse:
        people.set_password(form.user, form.cleaned_data["new_password1"])
        messages.success(self.request, _("Your password was changed. Sign in with it."))
        return redirect("sign_in")


sign_in = _open_to_strangers(_SignIn.as_view())
sign_out = public(auth.LogoutView.as_view())
new_password = _open_to_strangers(_NewPassword.as_view())


def _send_reset_links(email: str) -> str:
    for user in User.objects.filter(email__iexact=email, is_active=True):
        if within_limit(f"reset {user.pk}", RESET_MAILS_A_MINUTE):
            parts = [urlsafe_base64_encode(str(user.pk).encode()), default_token_generator.make_token(user)]
            path = reverse("password_reset_confirm", args=parts)
            hours = settings.PASSWORD_RESET_TIMEOUT // 3600
            mail.send(user.email, user.language, _("Choose a new password"), "reset", user=user, path=path, hours=hours)
    return "sign_in"


@_open_to_strangers
def forgotten(request: HttpRequest) -> HttpResponse:
    no_mail = _("This installation sends no e-mail. Its operator will find the message in the server's output.")
    return act_page(
        request,
        ForgottenForm(*posted(request)),
        _send_reset_links,
        title=_("Forgotten password"),
        lead=_("We will e-mail you a link with which to choose a new one."),
        notes=[] if mail.reaches_people() else [no_mail],
        button=_("Send the link"),
        done=_("If an account has that address, a link is on its way. Look in your spam folder too."),
    )


@_open_to_strangers
def invitation(request: HttpRequest, token: str) -> HttpResponse:
    found = people.open_invitation(token)
    if found is None:
        context = {"title": _("This invitation is no longer valid.")}
        return render(request, "accounts/invitation_gone.html", context, status=404)
    form = JoiningForm(*posted(request), instance=User(email=found.email))

    def join(**_values: str) -> str:
        login(request, people.accept_invitation(token, form.save(commit=False)), BY_PASSWORD)
        return _after_password(request, reverse("home"))

    return act_page(
        request,
        form,
        join,
        template="accounts/invitation.html",
        title=_("Create your account"),
        invitation=found,
        done=_("Your account is ready."),
    )
