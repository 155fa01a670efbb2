"""The labels of the codes that a field of a tariff's row may hold."""

from typing import Any

from django.db.models import Model

from ..models import Cause, Damage

# These hold lists of codes, so Django knows no choices for them.
_LISTS = {"damages": Damage, "causes": Cause}


def choice_labels(model: type[Model], name: str) -> dict[str, Any]:
    """Empty for a field that holds anything else."""
    if name in _LISTS:
        return dict(_LISTS[name].choices)
    return {code: label for field in model._meta.fields if field.name == name for code, label in field.flatchoices}
