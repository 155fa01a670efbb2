"""Who is calling, and whether they are within their rate limit."""

from django.conf import settings
from django.http import HttpRequest
from django.utils.translation import gettext as _
from ninja.security import HttpBearer

from common.throttle import client_address, within_limit

from .errors import ApiError
from .keys import is_suspended, key_of, note_use
from .models import ApiKey


def rate_limited() -> ApiError:
    return ApiError("rate_limited", _("Too many calls in this minute. Try again in the next."))


def count_public_calls(request: HttpRequest, calls: int = 1) -> None:
    if not within_limit(f"api {client_address(request)}", settings.API_CALLS_A_MINUTE, calls):
        raise rate_limited()


class InsurerKey(HttpBearer):
    """A browser's session never counts here, which is why the API needs no CSRF token."""

    def __call__(self, request: HttpRequest) -> ApiKey:
        key: ApiKey | None = super().__call__(request)
        if key is None:
            count_public_calls(request)
            raise ApiError("unauthenticated", _("Send a key that is in use, as “Bearer” and the key."), "Authorization")
        if key.insurer_id is None:
            raise ApiError("forbidden", _("A police key only asks whether a vehicle is insured."), "Authorization")
        if not within_limit(f"api insurer {key.insurer_id}", settings.API_CALLS_A_MINUTE):
            raise rate_limited()
        if is_suspended(key.actor.employer):
            raise ApiError("suspended", _("Your keys do not work while you hold no licence in force."), "Authorization")
        note_use(key)
        request.user = key.actor
        return key

    def authenticate(self, request: HttpRequest, token: str) -> ApiKey | None:
        return key_of(token.strip())
