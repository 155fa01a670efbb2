"""What a phone keeps: the keys, and the certificates that were cancelled or replaced and would else still hold.

An entry can be found and read only with the secret code on its certificate. The salt is new in each list, and random
entries round its length up, so neither one list nor two tell anything of an insurer.
static/js/offline/list.js reads it.
"""

import hashlib
import json
import secrets
import threading
import time
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from datetime import date

from django.utils import timezone

from accounts.models import Jurisdiction
from common.period import Period

from ...models import Document, Ending
from ...models.documents import PROOFS_OF_COVER
from .codes import FORMAT, day_number
from .keys import code_keys

ENTRY_BYTES = 8
FEWEST_ENTRIES = 1024
LONGEST_KEPT_SECONDS = 900
_TAG_BYTES = 6
_MOST_DAYS = 2**15 - 1
# A list is kept this many times as long as it took to make, so a small one is fresh and a large one cheap.
_KEEPING = 50


@dataclass(frozen=True)
class Cancellation:
    code: str
    # Counted from the list's day, that day included.
    days_left: int
    is_replaced: bool

    def entry(self, salt: str) -> bytes:
        digest = hashlib.sha256(f"{salt}{self.code}".encode()).digest()
        news = min(self.days_left, _MOST_DAYS) * 2 + self.is_replaced
        mask = int.from_bytes(digest[_TAG_BYTES:ENTRY_BYTES])
        return digest[:_TAG_BYTES] + (news ^ mask).to_bytes(ENTRY_BYTES - _TAG_BYTES)


def _cancellations(today: date) -> Iterator[Cancellation]:
    ended = Document.objects.filter(
        kind__in=PROOFS_OF_COVER, cover__ended__in=Ending.values, cover__term__until__gte=today
    )
    rows = ended.order_by().values_list("code", "cover__starts", "cover__until", "cover__ended")
    for code, starts, until, ending in rows.iterator():
        days_left = Period(today, until).days if Period(starts, until).days else 0
        yield Cancellation(code, days_left, ending == Ending.REPLACED)


def _rounded_up(count: int) -> int:
    """By FEWEST_ENTRIES at a time and, in a long list, by at most an eighth."""
    step = max(FEWEST_ENTRIES, 2 ** count.bit_length() // 16)
    return (count // step + 1) * step


def packed(cancellations: Iterable[Cancellation], salt: str) -> bytes:
    entries = [each.entry(salt) for each in cancellations]
    entries += [secrets.token_bytes(ENTRY_BYTES) for _ in range(_rounded_up(len(entries)) - len(entries))]
    return b"".join(sorted(entries))


def new_list() -> bytes:
    """A line of JSON, and then the entries in order."""
    made_at = timezone.now()
    places = list(Jurisdiction.objects.all())
    today = min((place.today() for place in places), default=made_at.date())
    salt = secrets.token_hex(16)
    entries = packed(_cancellations(today), salt)
    header = {
        "format": FORMAT,
        "made_at": made_at.isoformat(timespec="seconds"),
        "day": day_number(today),
        "time_zones": {place.code: place.time_zone for place in places},
        "keys": {key.name.hex(): key.public.hex() for key in code_keys()},
        "salt": salt,
        "entries": len(entries) // ENTRY_BYTES,
    }
    return json.dumps(header).encode() + b"\n" + entries


@dataclass
class _Kept:
    content: bytes = b""
    until: float = float("-inf")
    making: threading.Lock = field(default_factory=threading.Lock)


_kept = _Kept()


def current_list() -> bytes:
    with _kept.making:
        began = time.monotonic()
        if began >= _kept.until:
            _kept.content = new_list()
            _kept.until = began + min((time.monotonic() - began) * _KEEPING, LONGEST_KEPT_SECONDS)
        return _kept.content
