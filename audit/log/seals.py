"""Digests of frozen rows. An act logs them, so that `verify_register` sees a row that was changed afterwards."""

import hashlib
import json
from datetime import UTC, datetime
from decimal import Context, Decimal

from django.db import models


def seal(record: models.Model) -> str:
    """A digest of a frozen row, to log with its act. Empty fields are left out, so adding one breaks no seal."""
    return hashlib.sha256(seal_text(record).encode()).hexdigest()


def seal_text(record: models.Model) -> str:
    values = {field.attname: getattr(record, field.attname) for field in record._meta.concrete_fields}
    filled = {name: value for name, value in values.items() if value}
    return json.dumps(filled, sort_keys=True, default=_canonical)


def sealed(record: models.Model) -> dict[str, str]:
    """The facts to log with an act after which `record` never changes, so that verify_register checks it."""
    return {"record": f"{record._meta.label_lower}:{record.pk}", "seal": seal(record)}


def _canonical(value: object) -> str:
    if isinstance(value, Decimal):
        return format(value.normalize(Context(prec=80)), "f")
    return value.astimezone(UTC).isoformat() if isinstance(value, datetime) else str(value)
