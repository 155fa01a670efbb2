"""Rate limits that hold across workers and hosts, because the count is in the database."""

import ipaddress
import threading
import time
from contextlib import suppress
from dataclasses import dataclass, field

from django.conf import settings
from django.db import transaction
from django.http import HttpRequest
from django.utils.crypto import salted_hmac

from .models import CallCount

# A worker takes this share of a limit at a time, so that most calls run no query.
_SHARES = 50
_lock = threading.Lock()


@dataclass
class _Minute:
    """What this worker holds of each caller's limit, and whose limit has nothing left to take."""

    number: int = -1
    in_hand: dict[str, int] = field(default_factory=dict)
    spent: set[str] = field(default_factory=set)
    swept: bool = False

    def spend(self, caller: str, cost: int) -> bool:
        left = self.in_hand.get(caller, 0) - cost
        if left >= 0:
            self.in_hand[caller] = left
        return left >= 0


_minute = _Minute()


def _address_in(written: str) -> ipaddress.IPv4Address | ipaddress.IPv6Address | None:
    """Some proxies add the caller's port, which changes with every connection: `192.0.2.1:80`, `[2001:db8::1]:80`."""
    written = written.strip()
    for candidate in (written, written.rpartition(":")[0]):
        with suppress(ValueError):
            return ipaddress.ip_address(candidate.removeprefix("[").removesuffix("]").partition("%")[0])
    return None


def client_address(request: HttpRequest) -> str:
    """Who is calling. One IPv6 subscriber holds a whole /64, so that counts as one caller."""
    forwarded = request.META.get("HTTP_X_FORWARDED_FOR", "").split(",")
    peer: str = request.META.get("REMOTE_ADDR", "")
    is_trusted = 0 < settings.TRUSTED_PROXIES <= len(forwarded)
    address = (_address_in(forwarded[-settings.TRUSTED_PROXIES]) if is_trusted else None) or _address_in(peer)
    if isinstance(address, ipaddress.IPv6Address):
        return str(address.ipv4_mapped or ipaddress.ip_network((address, 64), strict=False))
    return str(address or peer)


def seconds_to_wait() -> int:
    return 60 - int(time.time()) % 60


def within_limit(caller: str, limit: int, cost: int = 1) -> bool:
    """Count `cost` calls against the caller's limit for this minute. Calls that are refused cost nothing.

    The limit is never passed. It can be met early, by the share that each other worker still holds.
    """
    global _minute
    now = int(time.time()) // 60
    with _lock:
        if _minute.number != now:
            _minute = _Minute(now)
        minute = _minute
        if minute.spend(caller, cost):
            return True
        if caller in minute.spent:
            return False
        held, is_first = minute.in_hand.pop(caller, 0), not minute.swept
        minute.swept = True
    # The database may keep us waiting, and other callers' threads must not wait with us.
    if is_first:
        CallCount.objects.filter(minute__lt=now - 1).delete()
    taken, left = _take(caller, now, cost - held, limit)
    with _lock:
        minute.in_hand[caller] = minute.in_hand.get(caller, 0) + held + taken
        if not left:
            minute.spent.add(caller)
        return minute.spend(caller, cost)


def forget_calls() -> None:
    global _minute
    _minute = _Minute()


@transaction.atomic
def _take(caller: str, minute: int, needed: int, limit: int) -> tuple[int, int]:
    """How many calls were taken, which is none unless it is enough, and how many are left."""
    name = salted_hmac("throttle", caller).hexdigest()
    count, _ = CallCount.objects.select_for_update().get_or_create(caller=name, minute=minute)
    left = max(limit - count.used, 0)
    if left < needed:
        return 0, left
    taken = min(max(needed, limit // _SHARES), left)
    CallCount.objects.filter(pk=count.pk).update(used=count.used + taken)
    return taken, left - taken
