"""Who is asking, and how often they may."""

from dataclasses import dataclass

from django.conf import settings
from django.core.cache import cache
from django.http import HttpRequest

from accounts.models import AUTHORITY, Role, User
from common.locks import Busy
from common.throttle import client_address, seconds_to_wait, within_limit

from .impatience import without_waiting


@dataclass(frozen=True)
class Asker:
    """An `official` is of the police or the authority. `key` is the account of the key that they ask through."""

    address: str
    official: User | None = None
    key: User | None = None

    @classmethod
    def at_the_page(cls, request: HttpRequest) -> "Asker":
        user = request.user
        if isinstance(user, User) and user.has_role(Role.POLICE, *AUTHORITY):
            return cls(client_address(request), user)
        return cls(client_address(request))

    def count_look_up(self) -> bool:
        """False past the limit. The page and the API draw on one allowance."""
        if self.official:
            return _within_limit(f"cover user {self.official.pk}", settings.API_CALLS_A_MINUTE)
        return _within_limit(f"cover {self.address}", settings.VERIFICATIONS_A_MINUTE)


def _within_limit(caller: str, limit: int) -> bool:
    """While a writer holds the shared count, this process goes by its own."""
    name = caller.replace(" ", "-")
    asked_here = cache.get(name, 0) + 1
    cache.set(name, asked_here, seconds_to_wait())
    try:
        with without_waiting():
            return within_limit(caller, limit)
    except Busy:
        return bool(asked_here <= limit)
