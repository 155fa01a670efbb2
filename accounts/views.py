from django.contrib.auth import update_session_auth_hash
from django.contrib.auth.forms import PasswordChangeForm
from django.http import HttpResponse
from django.utils.translation import gettext as _

from common.pages import act_page, posted

from .access import EVERY_ROLE, SignedIn, allow


@allow(*EVERY_ROLE)
def account(request: SignedIn) -> HttpResponse:
    form = PasswordChangeForm(request.user, *posted(request))

    def change(**_values: str) -> str:
        update_session_auth_hash(request, form.save())
        return "home"

    return act_page(request, form, change, title=_("Change your password"), done=_("Your password was changed."))
