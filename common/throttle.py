"""Rate limits that hold across workers and hosts, because the count is in the database."""

import ipaddress
import threading
import time
from collections import Counter
from contextlib import suppress
from dataclasses import dataclass, field
from typing import NamedTuple

from django.conf import settings
from django.http import HttpRequest
from django.utils.crypto import salted_hmac

from .bookkeeping import unless_busy
from .models import CallCount

# A worker takes this share of a limit at a time, so that most calls run no query.
_SHARES = 50
_lock = threading.Lock()


class Share(NamedTuple):
    """How many calls were taken, which is none unless it is enough, and how many are left."""

    taken: int
    left: int


@dataclass
class _Minute:
    """What this worker holds of each caller's limit, and whose limit has nothing left to take."""

    number: int = -1
    in_hand: dict[str, int] = field(default_factory=dict)
    spent: set[str] = field(default_factory=set)
    # What it took while a writer kept it from the count.
    unwritten: Counter[str] = field(default_factory=Counter)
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

    The limit can be met early, by the share that each other worker still holds. It can be passed only while the count
    cannot be written: each worker then allows what was left of it, and adds its calls to the count once it can.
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
        held = minute.in_hand.pop(caller, 0)
    # Other callers' threads must not wait for the database with us.
    taken, left = _take(caller, minute, cost - held, limit)
    with _lock:
        minute.in_hand[caller] = minute.in_hand.get(caller, 0) + held + taken
        if not left:
            minute.spent.add(caller)
        return minute.spend(caller, cost)


def forget_calls() -> None:
    global _minute
    _minute = _Minute()


def _take(caller: str, minute: _Minute, needed: int, limit: int) -> Share:
    name = salted_hmac("throttle", caller).hexdigest()
    unwritten = minute.unwritten[name]
    if share := unless_busy(lambda: _take_in_the_database(name, minute, unwritten, needed, limit)):
        with _lock:
            minute.unwritten[name] = max(minute.unwritten[name] - unwritten, 0)
        return share
    written = CallCount.objects.filter(caller=name, minute=minute.number).values_list("used", flat=True).first() or 0
    with _lock:
        share = _share_of(limit, written + minute.unwritten[name], needed)
        minute.unwritten[name] += share.taken
    return share


def _take_in_the_database(name: str, minute: _Minute, unwritten: int, needed: int, limit: int) -> Share:
    if not minute.swept:
        minute.swept = True
        CallCount.objects.filter(minute__lt=minute.number - 1).delete()
    count, _ = CallCount.objects.select_for_update().get_or_create(caller=name, minute=minute.number)
    share = _share_of(limit, count.used + unwritten, needed)
    if added := unwritten + share.taken:
        CallCount.objects.filter(pk=count.pk).update(used=count.used + added)
    return share


def _share_of(limit: int, used: int, needed: int) -> Share:
    left = max(limit - used, 0)
    taken = min(max(needed, limit // _SHARES), left) if left >= needed else 0
    return Share(taken, left - taken)
