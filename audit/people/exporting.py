"""A person's whole file. The log says who exported it, and why, before it is given."""

from django.utils import timezone

from accounts.models import User
from common.acts import act, require_reason
from common.locks import REGISTER

from .. import log
from ..log.chaining import chain_some
from . import claims, contracts, traces
from .person import Person
from .sections import Section

_PARTS = (
    contracts.policies,
    contracts.acts,
    contracts.charges,
    contracts.payments,
    contracts.refunds,
    contracts.documents,
    contracts.mailings,
    contracts.flags,
    claims.claims,
    claims.as_claimant,
    traces.quotes,
    traces.fleet_rows,
    traces.waiting_imports,
    traces.declared,
    traces.look_ups,
)


def file_of(person: Person) -> list[Section]:
    chain_some()
    with timezone.override(person.jurisdiction.time_zone):
        return [part(person) for part in _PARTS]


def export_person(person: Person, by: User, reason: str) -> list[Section]:
    require_reason(reason)
    with act(REGISTER.shared):
        facts = {"name": person.name, "records": list(person.records)}
        log.record(
            log.Action.PERSON_EXPORTED, by, person.number, jurisdiction=person.jurisdiction, reason=reason, **facts
        )
    return file_of(person)
