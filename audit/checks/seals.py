"""Each frozen record against the digest that was logged with its act."""

from collections import defaultdict
from collections.abc import Iterator
from typing import Any

from django.apps import apps
from django.db.models import Model, QuerySet
from django.utils.translation import gettext as _

from accounts.audit import Action, seal
from accounts.models import AuditEntry
from policies.models import Charge, ChargeState, ClaimEvent, Document, Movement
from quotes.models import Quote

from .base import Fault

# How an entry names the record that it seals: by a key in its details, or by its subject.
_BY_KEY: dict[str, type[Model]] = {"movement": Movement, "event": ClaimEvent, "charge": Charge}
_BY_NUMBER: dict[str, type[Model]] = {Action.QUOTE_FILED: Quote, Action.DOCUMENT_ISSUED: Document}


def _sealed(entry: AuditEntry) -> tuple[type[Model], str, Any] | None:
    details = entry.details
    if not isinstance(details, dict) or "seal" not in details:
        return None
    if entry.action in _BY_NUMBER:
        return _BY_NUMBER[entry.action], "number", entry.subject
    try:
        if "record" in details:
            label, pk = details["record"].split(":")
            return apps.get_model(label), "pk", int(pk)
        return next((model, "pk", int(details[key])) for key, model in _BY_KEY.items() if key in details)
    except (AttributeError, LookupError, StopIteration, TypeError, ValueError):
        # The entry was altered, which the chain reports.
        return None


def _must_be_logged() -> list[QuerySet[Any]]:
    everything = [model._default_manager.all() for model in (Quote, Movement, ClaimEvent, Document)]
    return [*everything, Charge.objects.filter(state=ChargeState.PAID)]


class Seals:
    def __init__(self) -> None:
        # A byte for each primary key: a set would not fit a national register in memory.
        self._logged: dict[type[Model], bytearray] = defaultdict(bytearray)

    def compare(self, entries: list[AuditEntry]) -> Iterator[Fault]:
        wanted: dict[tuple[type[Model], str], list[tuple[Any, AuditEntry]]] = defaultdict(list)
        for entry in entries:
            if found := _sealed(entry):
                wanted[found[:2]].append((found[2], entry))
        for (model, field), group in wanted.items():
            records = model._default_manager.in_bulk([key for key, _entry in group], field_name=field)
            for key, entry in group:
                where = {"number": entry.sequence}
                if (record := records.get(key)) is None:
                    yield Fault(entry.subject, _("What log entry %(number)s recorded is missing.") % where)
                    continue
                logged = self._logged[model]
                logged.extend(bytes(max(record.pk + 1 - len(logged), 0)))
                logged[record.pk] = 1
                if seal(record) != entry.details["seal"]:
                    yield Fault(entry.subject, _("It differs from what log entry %(number)s recorded.") % where)

    def unlogged(self) -> Iterator[Fault]:
        for rows in _must_be_logged():
            logged = self._logged[rows.model]
            for pk in rows.order_by().values_list("pk", flat=True).iterator(10_000):
                if not any(logged[pk : pk + 1]):
                    yield Fault(str(rows.get(pk=pk)), _("The log has no entry for it."))
