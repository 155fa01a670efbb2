"""Rate limits that hold across workers and hosts, because the count is in the database."""

import ipaddress
import threading
import time

from django.conf import settings
from django.db import transaction
from django.http import HttpRequest
from django.utils.crypto import salted_hmac

from .models import CallCount

# A worker takes this share of a limit at a time, so that most calls run no query.
_SHARES = 50
_lock = threading.Lock()
_in_hand: dict[int, dict[str, int]] = {}
_spent: set[str] = set()


def client_address(request: HttpRequest) -> str:
    """Who is calling. One IPv6 subscriber holds a whole /64, so that counts as one caller."""
    forwarded = request.META.get("HTTP_X_FORWARDED_FOR", "").split(",")
    trusted = 0 < settings.TRUSTED_PROXIES <= len(forwarded)
    address = (forwarded[-settings.TRUSTED_PROXIES].strip() if trusted else "") or request.META.get("REMOTE_ADDR", "")
    try:
        six = ipaddress.IPv6Address(address) if ":" in address else None
    except ValueError:
        six = None
    return str(six.ipv4_mapped or ipaddress.ip_network((six, 64), strict=False)) if six else str(address)


def seconds_to_wait() -> int:
    return 60 - int(time.time()) % 60


def within_limit(caller: str, limit: int, cost: int = 1) -> bool:
    """Count `cost` calls against the caller's limit for this minute."""
    minute = int(time.time()) // 60
    with _lock:
        if minute not in _in_hand:
            forget_calls()
            _in_hand[minute] = {}
            CallCount.objects.filter(minute__lt=minute - 1).delete()
        held = _in_hand[minute].get(caller, 0)
        if held < cost and caller not in _spent:
            wanted = max(cost - held, limit // _SHARES)
            taken = _take(caller, minute, wanted, limit)
            held += taken
            if taken < wanted:
                _spent.add(caller)
        _in_hand[minute][caller] = held - cost if held >= cost else held
        return held >= cost


def forget_calls() -> None:
    _in_hand.clear()
    _spent.clear()


@transaction.atomic
def _take(caller: str, minute: int, wanted: int, limit: int) -> int:
    name = salted_hmac("throttle", caller).hexdigest()
    count, _ = CallCount.objects.select_for_update().get_or_create(caller=name, minute=minute)
    taken = max(min(wanted, limit - count.used), 0)
    count.used += taken
    count.save()
    return taken
