"""A policy as its insurer's own records give it."""

import hashlib
import json
from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal
from functools import cached_property
from typing import Any

from django.utils.translation import gettext_lazy as _

from quotes.insured import Insured, normalised
from tariffs.engine.arithmetic import EXACT, plain, to_number
from tariffs.engine.jsontext import storable
from tariffs.engine.request import Request

from ..identity.details import name_key

# What is compared when a number comes again.
PARTS = {
    "holder": _("Policyholder"),
    "object": _("Insured object"),
    "starts": _("First day"),
    "until": _("Last day"),
    "category": _("Category"),
    "risk": _("Answers"),
    "premium": _("Premium"),
    "paid": _("Paid"),
    "broker": _("Broker"),
    "class": _("Class"),
}
_DIGITS_KEPT = 12


@dataclass(frozen=True)
class SoldPolicy:
    """`request` is a rating request that gives both days. `extras` holds a proposal's fees and other amounts.

    Under a tariff in an index unit, `premium_in` is "money" or "units", or "" where the records do not say.
    """

    own_number: str
    request: Request
    insured: Insured
    premium: Decimal
    premium_in: str = ""
    extras: Mapping[str, Decimal] = field(default_factory=dict)
    is_paid: bool | None = None
    broker: str = ""
    bonus_class: str = ""

    @property
    def starts(self) -> date:
        return date.fromisoformat(self.request["date"])

    @property
    def until(self) -> date:
        return date.fromisoformat(self.request["until"] or "")

    def as_json(self) -> dict[str, Any]:
        values = {name: getattr(self, name) for name in self.__dataclass_fields__}
        stored: dict[str, Any] = storable(values | {"insured": self.insured.as_json()})
        return stored

    @classmethod
    def restored(cls, stored: Mapping[str, Any]) -> "SoldPolicy":
        read = {
            "insured": Insured(**stored["insured"]),
            "premium": Decimal(stored["premium"]),
            "extras": {name: Decimal(amount) for name, amount in stored["extras"].items()},
        }
        return cls(**{**stored, **read})

    @cached_property
    def digests(self) -> dict[str, str]:
        """For each of its `PARTS`, the same however that was written."""
        insured = self.insured
        parts = {
            "holder": [name_key(insured.holder_name), insured.holder_key],
            "object": insured.identifiers or normalised(insured.description),
            "starts": self.request["date"],
            "until": self.request["until"],
            "category": [self.request["category"], sorted(self.request.get("also") or ())],
            "risk": _as_compared(self.request.get("risk") or {}),
            "premium": _as_compared({"premium": self.premium, **{k: v for k, v in self.extras.items() if v}}),
            "paid": self.is_paid is not False,
            "broker": name_key(self.broker),
            "class": _as_compared(self.bonus_class.replace(",", ".").upper()),
        }
        return {name: _digest(value) for name, value in parts.items()}


def _digest(value: object) -> str:
    return hashlib.sha256(json.dumps(value, sort_keys=True).encode()).hexdigest()[:_DIGITS_KEPT]


def _as_compared(value: object) -> object:
    if isinstance(value, dict):
        return {key: _as_compared(item) for key, item in value.items() if item is not False}
    if isinstance(value, list):
        return sorted(map(_as_compared, value), key=_digest)
    number = None if isinstance(value, bool) else to_number(value)
    return value if number is None else plain(number.normalize(EXACT))
