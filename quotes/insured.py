"""Who and what is insured, and how each is recognised again however it is typed."""

import unicodedata
from contextlib import AbstractContextManager
from dataclasses import dataclass
from datetime import date
from functools import lru_cache
from typing import Any, Protocol

from django.conf import settings
from django.utils.module_loading import import_string
from django.utils.translation import gettext_lazy as _

from accounts.models import Insurer, User
from tariffs.engine import Refusal
from tariffs.engine.request import HistoryEntry
from tariffs.models import TariffVersion

from .history_notes import HistoryNote

IDENTIFIERS = ("plate", "chassis", "ship_number")
IDENTIFIERS_OF = {"vehicle": ("plate", "chassis"), "ship": ("ship_number",), "other": ()}
# Each detail's label and greatest length.
DETAILS = {
    "holder_name": (_("Policyholder's name"), 200),
    "holder_id": (_("Policyholder's identity or tax number"), 40),
    "holder_address": (_("Address"), 200),
    "plate": (_("Plate"), 20),
    "chassis": (_("Chassis number"), 30),
    "ship_number": (_("Ship's number"), 30),
    "description": (_("Description"), 200),
}
# A policy records these too. A fleet file has no columns for them.
FURTHER_DETAILS = {
    "holder_email": (_("Policyholder's e-mail"), 200),
    "holder_phone": (_("Policyholder's telephone"), 40),
    "owner_name": (_("Owner's name, if not the policyholder"), 200),
    "owner_id": (_("Owner's identity or tax number"), 40),
    "owner_address": (_("Owner's address"), 200),
    "owner_email": (_("Owner's e-mail"), 200),
    "owner_phone": (_("Owner's telephone"), 40),
}
ALL_DETAILS = DETAILS | FURTHER_DETAILS


@lru_cache(4096)
def normalised(identifier: str) -> str:
    """Letters and digits alone, in capitals: `ab-123 c` is `AB123C`."""
    return "".join(filter(str.isalnum, unicodedata.normalize("NFKC", identifier).upper()))[:60]


@dataclass(frozen=True)
class Insured:
    """Who and what is insured: the holder, the object and its owner."""

    holder_name: str = ""
    holder_id: str = ""
    holder_address: str = ""
    plate: str = ""
    chassis: str = ""
    ship_number: str = ""
    description: str = ""
    holder_email: str = ""
    holder_phone: str = ""
    owner_name: str = ""
    owner_id: str = ""
    owner_address: str = ""
    owner_email: str = ""
    owner_phone: str = ""

    @classmethod
    def among(cls, values: dict[str, Any]) -> "Insured":
        return cls(**{name: values[name] for name in ALL_DETAILS if values.get(name)})

    def as_json(self) -> dict[str, str]:
        return {name: value for name, value in vars(self).items() if value}

    @property
    def holder_key(self) -> str:
        return normalised(self.holder_id)

    def history_number(self, by_owner: bool) -> str:
        """The number of the party whose claims history counts."""
        return (by_owner and self.owner_id) or self.holder_id

    @property
    def identifiers(self) -> dict[str, str]:
        return {name: key for name in IDENTIFIERS if (key := normalised(getattr(self, name)))}


@dataclass(frozen=True)
class History:
    """`periods` go into the rating request. `notes` say, period by period, which claims counted and why."""

    periods: list[HistoryEntry]
    notes: list[HistoryNote]
    # Why the tariff cannot follow it, if it cannot.
    refusal: Refusal | None = None


class HistoryRegister(Protocol):
    def preload(self, insured: list[Insured]) -> None:
        """Read many holders' records at once, ahead of their look-ups."""

    def logging_together(self) -> AbstractContextManager[None]:
        """Write the look-ups made within it to the audit log in one go."""

    def look_up(self, version: TariffVersion, category: str, insured: Insured, starts: date) -> History: ...

    def look_up_driver(self, version: TariffVersion, category: str, number: str, starts: date) -> History: ...


def history_register(insurer: Insurer, by: User | None) -> HistoryRegister:
    register: HistoryRegister = import_string(settings.HISTORY_REGISTER)(insurer, by)
    return register
