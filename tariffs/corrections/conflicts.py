"""A conflict between the staff's change and the release's, in the reader's words."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from django.core.exceptions import FieldDoesNotExist
from django.utils.text import capfirst
from django.utils.translation import gettext as _

from common.language import pick

from ..models import OfferedCorrection, TariffVersion
from ..storage import PARTS
from ..wording.choices import choice_labels
from ..wording.words import percentage, quoted


@dataclass(frozen=True)
class Conflict:
    where: str
    kept: str
    shipped: str


def conflicts_of(offer: OfferedCorrection) -> list[Conflict]:
    return [_conflict(offer, each["path"], each["kept"], each["shipped"]) for each in offer.conflicts]


def _conflict(offer: OfferedCorrection, path: list[str], kept: Any, shipped: Any) -> Conflict:
    labels = _choices(*path)
    return Conflict(_where(offer, *path), _told(kept, labels), _told(shipped, labels))


def _choices(part: str, _code: str = "", field: str = "", *within: str) -> Mapping[str, Any]:
    if within:
        return {}
    return choice_labels(PARTS[part], field) if part in PARTS else choice_labels(TariffVersion, part)


def _where(offer: OfferedCorrection, part: str, code: str = "", field: str = "", *within: str) -> str:
    if part not in PARTS:
        return f"{_('Settings')} · {_field_name(TariffVersion, part)}"
    rows = (row for document in (offer.version.document, offer.document) for row in (document or {}).get(part, ()))
    label = next((row.get("label") for row in rows if row["code"] == code), None)
    row = f"{capfirst(str(PARTS[part]._meta.verbose_name))} {quoted(pick(label, code))}"
    return " · ".join(filter(None, [row, field and _field_name(PARTS[part], field), *within]))


def _field_name(model: Any, name: str) -> str:
    try:
        field = model._meta.get_field(name)
    except FieldDoesNotExist:
        return name
    return str(field.related_model._meta.verbose_name if field.is_relation else field.verbose_name)


def _told(value: Any, labels: Mapping[str, Any]) -> str:
    match value:
        case None:
            return _("Nothing")
        case bool():
            return _("Yes") if value else _("No")
        case str() if value in labels:
            return str(labels[value])
        case list():
            return ", ".join(_told(each, labels) for each in value)
        case {"percent": percent, "of": headings}:
            return _("%(share)s of %(basis)s") % {"share": percentage(percent), "basis": quoted(" | ".join(headings))}
        case {"key": list(), "status": "impossible"}:
            return _("Impossible")
        case dict():
            return "; ".join(_told(each, {}) for name, each in value.items() if name != "code")
    return str(value)
