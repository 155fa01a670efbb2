"""The life of a version, from draft to publication."""

from datetime import date

from django.db.models import Max
from django.utils import timezone

from accounts import audit
from accounts.models import User
from common.acts import act

from .engine import Spec, compile_tariff
from .engine.spec import hash_document
from .models import Decree, Status, TariffVersion
from .storage import spec_from_rows, write_spec


@act()
def start_draft(decree: Decree, spec: Spec, valid_from: date, purpose: str, by: User | None) -> TariffVersion:
    number = (decree.versions.aggregate(last=Max("number"))["last"] or 0) + 1
    version = TariffVersion(decree=decree, number=number, valid_from=valid_from, purpose=purpose)
    write_spec(version, spec)
    version.authors.set([by] if by else [])
    audit.record(audit.Action.DRAFT_STARTED, by, version, reason=purpose)
    return version


@act()
def freeze(version: TariffVersion, by: User | None) -> None:
    """Publish a version's rows as they stand. The caller has checked that it may."""
    version.document = compile_tariff(spec_from_rows(version)).spec.document()
    version.content_hash = hash_document(version.document)
    version.status, version.approver, version.published_at = Status.PUBLISHED, by, timezone.now()
    version.save()
    audit.record(audit.Action.VERSION_PUBLISHED, by, version, hash=version.content_hash, valid_from=version.valid_from)
