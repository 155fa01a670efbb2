from typing import Any

from django.contrib.auth.management.commands import createsuperuser

from accounts.models import User
from accounts.people import NO_RIGHTS
from accounts.rights import Rights, differences, log_change
from common.acts import act


class Command(createsuperuser.Command):
    """Django's own, with an audit entry. It waits on a prompt, so the entry follows in an act of its own."""

    def handle(self, *args: Any, **options: Any) -> None:
        known = list(User.objects.filter(is_superuser=True).values_list("pk", flat=True))
        super().handle(*args, **options)
        with act():
            for user in User.objects.filter(is_superuser=True).exclude(pk__in=known):
                log_change(user, None, differences(NO_RIGHTS, Rights.of(user)))
