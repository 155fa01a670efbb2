"""One's own account."""

from django.contrib.auth import update_session_auth_hash
from django.http import HttpResponse
from django.utils.translation import gettext as _

from common.pages import act_page, posted

from .. import people, second_factor
from ..access import ANY_ACCOUNT, SignedIn, allow
from ..forms import DetailsForm, EmailForm, PasswordForm
from ..models import User

_FORM = "accounts/account_form.html"


@allow(*ANY_ACCOUNT)
def account(request: SignedIn) -> HttpResponse:
    user = User.objects.get(pk=request.user.pk)

    def save(**details: str) -> str:
        User.objects.filter(pk=user.pk).update(**details)
        return "account"

    return act_page(
        request,
        DetailsForm(*posted(request), instance=user),
        save,
        template="accounts/account.html",
        title=_("Your account"),
        done=_("Your details were saved."),
        has_second_factor=second_factor.has_second_factor(user),
        needs_second_factor=second_factor.needs_second_factor(user),
        codes_left=second_factor.recovery_codes_left(user),
    )


@allow(*ANY_ACCOUNT)
def password(request: SignedIn) -> HttpResponse:
    def change(new_password1: str, **_values: str) -> str:
        people.set_password(request.user, new_password1)
        update_session_auth_hash(request, request.user)
        return "account"

    form = PasswordForm(request, *posted(request))
    done = _("Your password was changed.")
    return act_page(request, form, change, template=_FORM, title=_("Change your password"), done=done)


@allow(*ANY_ACCOUNT)
def email(request: SignedIn) -> HttpResponse:
    def change(email: str, **_values: str) -> str:
        people.set_email(request.user, email)
        return "account"

    form = EmailForm(request, *posted(request))
    done = _("The e-mail address of your account was changed.")
    return act_page(request, form, change, template=_FORM, title=_("Change your e-mail address"), done=done)
