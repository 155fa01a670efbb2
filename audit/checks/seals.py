"""Each frozen record against the digest that was logged with its act."""

from collections import defaultdict
from collections.abc import Iterator
from typing import Any

from django.apps import apps
from django.db.models import Model, QuerySet
from django.utils.translation import gettext as _

from accounts.models import AuditEntry
from policies.models import Charge, ChargeState, ClaimEvent, DeclarationWithdrawal, Document, Movement, Payment
from policies.money.prices import Price
from quotes.models import Quote
from tariffs.models import Withdrawal

from ..log import Action, seal
from .base import Fault

# How an entry names the record that it seals: by a key in its details, or by its subject.
_BY_KEY: dict[str, type[Model]] = {"movement": Movement, "event": ClaimEvent, "charge": Charge, "payment": Payment}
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
    everything = [
        model._default_manager.all()
        for model in (Quote, Movement, ClaimEvent, Document, Withdrawal, DeclarationWithdrawal)
    ]
    return [*everything, Payment.objects.filter(seals_charge=False), Charge.objects.filter(payments__seals_charge=True)]


def _as_sealed(record: Any) -> Model:
    """Release 0.1.0 sealed a charge as it stood once paid. That payment is now a row, and may have been undone."""
    if isinstance(record, Charge):
        payment = next((each for each in record.payments.all() if each.seals_charge), None)
        record.voided_by = None
        record.unpaid = None
        if payment and Price.of(payment) == Price.of(record):
            record.state = ChargeState.PAID
            record.paid_on = payment.day
            record.method = payment.method
        else:
            record.state = ChargeState.DUE
    return record


def _missing(entry: AuditEntry) -> str:
    if entry.sequence is None:
        return _("What a waiting log entry recorded is missing.")
    return _("What log entry %(number)s recorded is missing.") % {"number": entry.sequence}


def _differs(entry: AuditEntry) -> str:
    if entry.sequence is None:
        return _("It differs from what a waiting log entry recorded.")
    return _("It differs from what log entry %(number)s recorded.") % {"number": entry.sequence}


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
            rows = Charge.objects.prefetch_related("payments") if model is Charge else model._default_manager.all()
            records = rows.in_bulk([key for key, _entry in group], field_name=field)
            for key, entry in group:
                if (record := records.get(key)) is None:
                    yield Fault(entry.subject, _missing(entry))
                    continue
                logged = self._logged[model]
                logged.extend(bytes(max(record.pk + 1 - len(logged), 0)))
                logged[record.pk] = 1
                if seal(_as_sealed(record)) != entry.details["seal"]:
                    yield Fault(entry.subject, _differs(entry))

    def unlogged(self) -> Iterator[Fault]:
        for rows in _must_be_logged():
            logged = self._logged[rows.model]
            for pk in rows.order_by().values_list("pk", flat=True).iterator(10_000):
                if not any(logged[pk : pk + 1]):
                    yield Fault(str(rows.get(pk=pk)), _("The log has no entry for it."))
