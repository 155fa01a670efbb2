"""Locks an account after wrong passwords. django-axes counts them in the database, so every worker agrees."""

import ipaddress
from typing import Any

from axes.backends import AxesStandaloneBackend
from axes.handlers.database import AxesDatabaseHandler
from axes.utils import reset
from django.conf import settings
from django.db.models import Sum
from django.http import HttpRequest, HttpResponse
from django.utils.translation import gettext as _

from common.throttle import client_address

from .error_pages import too_many
from .models import User

# A stranger at one address cannot lock the owner out, and many addresses cannot guess for long.
FAILURES_FROM_ANYWHERE = 25


class LockoutBackend(AxesStandaloneBackend):
    def authenticate(self, request: HttpRequest | None, **credentials: Any) -> None:
        # Without a request the caller is code on the server, and has no address to count.
        if request is not None:
            super().authenticate(request, **credentials)


class LockoutHandler(AxesDatabaseHandler):
    def get_failures(self, request: HttpRequest, credentials: dict[str, Any] | None = None) -> int:
        here, anywhere = (
            attempts.aggregate(count=Sum("failures_since_start", default=0))["count"]
            for attempts in self.get_user_attempts(request, credentials)
        )
        return int(settings.AXES_FAILURE_LIMIT if anywhere >= FAILURES_FROM_ANYWHERE else here)


def address_of(request: HttpRequest) -> str | None:
    try:
        return str(ipaddress.ip_network(client_address(request)).network_address)
    except ValueError:
        return None


def locked_out(request: HttpRequest, *_details: Any) -> HttpResponse:
    seconds = int(settings.AXES_COOLOFF_TIME.total_seconds())
    advice = _("The password was wrong too many times. Wait %(minutes)s minutes, or choose a new password.")
    return too_many(request, seconds, advice % {"minutes": seconds // 60}, "accounts/locked_out.html")


def unlock(user: User) -> None:
    reset(username=user.username)
