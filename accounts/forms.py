"""The forms with which people get in and look after their own account."""

from typing import Any

from django import forms
from django.conf import settings
from django.contrib.auth import authenticate
from django.contrib.auth import forms as auth
from django.http import HttpRequest
from django.utils.translation import gettext_lazy as _

from .access import SignedIn
from .models import User

LONGEST_ADDRESS = 254


def email_field() -> forms.EmailField:
    return forms.EmailField(label=_("E-mail address"), max_length=LONGEST_ADDRESS)


def _username_for(typed: str) -> str:
    """One spelling for each account, so that wrong passwords are counted against it however it is named."""
    for lookup in ("username", "username__iexact", "email__iexact"):
        found = User.objects.filter(is_active=True, **{lookup: typed}).values_list("username", flat=True)[:2]
        if len(found) == 1:
            return found[0]
    return typed.lower()


class SignInForm(auth.AuthenticationForm):
    error_messages = {
        "invalid_login": _("The username or the password is wrong."),
        "inactive": _("A demo account cannot be used in production."),
    }

    def __init__(self, request: HttpRequest | None = None, **kwargs: Any) -> None:
        super().__init__(request, **kwargs)
        self.fields["username"].label = _("Username or e-mail address")

    def clean_username(self) -> str:
        return _username_for(self.cleaned_data["username"])

    def confirm_login_allowed(self, user: Any) -> None:
        if settings.PRODUCTION and user.is_demo:
            raise forms.ValidationError(self.error_messages["inactive"])


class CodeForm(forms.Form):
    code = forms.CharField(
        label=_("Code from your app"),
        max_length=40,
        widget=forms.TextInput({"autocomplete": "one-time-code", "autocapitalize": "none", "spellcheck": "false"}),
    )


class ConfirmingForm(forms.Form):
    """Asks for the password again, in case the desk was left unattended. Wrong ones count towards the lockout."""

    old_password = forms.CharField(
        label=_("Your current password"), strip=False, widget=forms.PasswordInput({"autocomplete": "current-password"})
    )

    def __init__(self, request: SignedIn, *args: Any) -> None:
        self.request = request
        self.user = request.user
        super().__init__(*args)

    def clean_old_password(self) -> None:
        if not authenticate(self.request, username=self.user.username, password=self.cleaned_data["old_password"]):
            raise forms.ValidationError(_("The password is wrong."))


class ConfirmedCodeForm(ConfirmingForm, CodeForm):
    pass


class EmailForm(ConfirmingForm):
    email = email_field()
    field_order = ["email"]


class PasswordForm(auth.SetPasswordMixin, ConfirmingForm):
    new_password1, new_password2 = auth.SetPasswordMixin.create_password_fields(
        _("New password"), _("New password, again")
    )

    def clean(self) -> dict[str, Any] | None:
        self.validate_passwords("new_password1", "new_password2")
        self.validate_password_for_user(self.user, "new_password2")
        return super().clean()


class ForgottenForm(forms.Form):
    email = email_field()


class DetailsForm(forms.ModelForm[User]):
    class Meta:
        model = User
        fields = ["first_name", "last_name", "language", "number_choice"]


class JoiningForm(auth.BaseUserCreationForm[User]):
    class Meta:
        model = User
        fields = ["first_name", "last_name", "username"]
        field_classes = {"username": auth.UsernameField}

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["first_name"].required = self.fields["last_name"].required = True
        self.fields["username"].widget.attrs.pop("autofocus", None)
        self.fields["username"].help_text = _("Without spaces. It names you in the audit log, and cannot be changed.")
