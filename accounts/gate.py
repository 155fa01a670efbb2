"""Whoever has given a password and still owes a second factor is nobody to every page but those that ask for it."""

from collections.abc import Callable
from typing import Any

from django.conf import settings
from django.contrib.auth.middleware import get_user
from django.contrib.auth.models import AnonymousUser
from django.contrib.auth.signals import user_logged_in
from django.dispatch import receiver
from django.http import HttpRequest, HttpResponse
from django.utils.functional import SimpleLazyObject

from .models import User
from .second_factor import has_second_factor, needs_second_factor

SECONDS_TO_FINISH = 15 * 60
_STATE = "second_factor"
_OWED = "owed"
_GIVEN = "given"


@receiver(user_logged_in)
def _note_what_is_owed(request: HttpRequest, user: User, **_: Any) -> None:
    request.session.pop(_STATE, None)
    if needs_second_factor(user) or has_second_factor(user):
        request.session[_STATE] = _OWED
        request.session.set_expiry(SECONDS_TO_FINISH)


def waiting_user(request: HttpRequest) -> User | None:
    user = get_user(request)
    if not isinstance(user, User):
        return None
    state = request.session.get(_STATE)
    return user if state == _OWED or (state != _GIVEN and needs_second_factor(user)) else None


def let_in(request: HttpRequest) -> None:
    request.session.cycle_key()
    request.session[_STATE] = _GIVEN
    request.session.set_expiry(None)


def _admitted(request: HttpRequest) -> User | AnonymousUser:
    user = get_user(request)
    if not isinstance(user, User) or waiting_user(request) or (settings.PRODUCTION and user.is_demo):
        return AnonymousUser()
    return user


def second_factor_gate(get_response: Callable[[HttpRequest], HttpResponse]) -> Callable[[HttpRequest], HttpResponse]:
    def middleware(request: HttpRequest) -> HttpResponse:
        request.user = SimpleLazyObject(lambda: _admitted(request))  # type: ignore[assignment]
        return get_response(request)

    return middleware
