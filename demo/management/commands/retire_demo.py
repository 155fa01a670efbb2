from typing import Any

from django.core.management.base import BaseCommand
from django.utils.translation import gettext as _

from accounts.licences import set_suspended
from accounts.models import Licence, User
from accounts.people import set_active
from api.keys import revoke_key
from api.models import ApiKey
from common.acts import act
from demo.people import passwords_file

REASON = "The demonstration was retired."


class Command(BaseCommand):
    help = "Close the demo's accounts and API keys, and suspend its insurers. Their records stay in the register."

    def handle(self, *args: Any, **options: Any) -> None:
        with act():
            users = list(User.objects.filter(is_demo=True, is_active=True))
            for user in users:
                user.set_unusable_password()
                set_active(user, False, None, REASON)
            for licence in Licence.objects.filter(insurer__is_demo=True, suspended=False):
                set_suspended(licence, True, REASON, None)
            for key in ApiKey.objects.filter(insurer__is_demo=True):
                revoke_key(key, None)  # type: ignore[arg-type]
        passwords_file().unlink(missing_ok=True)
        self.stdout.write(_("Demo accounts closed: %(count)s.") % {"count": len(users)})
