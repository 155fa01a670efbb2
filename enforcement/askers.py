"""Who is asking, and how often they may."""

from dataclasses import dataclass

from django.conf import settings
from django.http import HttpRequest

from accounts.models import AUTHORITY, Role, User
from common.throttle import client_address, within_limit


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
            return within_limit(f"cover user {self.official.pk}", settings.API_CALLS_A_MINUTE)
        return within_limit(f"cover {self.address}", settings.VERIFICATIONS_A_MINUTE)
