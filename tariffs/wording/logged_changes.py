"""What an entry of the log says was changed, in the reader's words."""

import re
from typing import Any

from django.utils.text import capfirst
from django.utils.translation import gettext as _

from accounts.models import AuditEntry
from audit.log import SYSTEM
from common.language import show_number

from ..models.tables import CellStatus
from .words import say

MOST_CHANGES_SHOWN = 200
_MOST_FIELDS_NAMED = 3
_LEADING_FIGURE = re.compile(r"^-?[0-9]+(\.[0-9]+)?(?=$|[ %])")
_STATUS = re.compile(rf"(?:^|(?<=\())({'|'.join(CellStatus.values)})(?=$|[;)])")


def actor_name(actor: str) -> str:
    return _("The system") if actor == SYSTEM else actor


def value_words(value: Any) -> str:
    if isinstance(value, dict):
        return " / ".join(map(str, value.values()))
    if isinstance(value, bool | list):
        return say(value)
    return "" if value is None else str(value)


def _figure_words(value: Any) -> str:
    """The log writes 1.250 for one and a quarter, which many readers would take for thousands."""
    text = _LEADING_FIGURE.sub(lambda figure: show_number(figure[0]), value_words(value))
    return _STATUS.sub(lambda status: str(CellStatus(status[0]).label), text, count=1)


def _changes(entry: AuditEntry) -> list[dict[str, Any]]:
    changes = entry.details.get("changes")
    return changes[:MOST_CHANGES_SHOWN] if isinstance(changes, list) else []


def _label(change: dict[str, Any]) -> str:
    if change.get("field") == "DELETE":
        return _("Removed")
    return capfirst(change.get("label") or "") or change.get("field") or _("Figure")


def _side(change: dict[str, Any], side: str) -> str:
    value = change.get(side)
    if change.get("is_figure"):
        return _figure_words(value)
    return change.get("choices", {}).get(str(value)) or value_words(value)


def logged_changes(entry: AuditEntry) -> list[tuple[str, str, str]]:
    """Each is a label, the value before and the value after."""
    return [(_label(change), _side(change, "from"), _side(change, "to")) for change in _changes(entry)]


def what_changed(entry: AuditEntry) -> str:
    """The part of a draft, or else the first fields of a record. It is empty for an act that changes neither."""
    if example := entry.details.get("example"):
        return _("Worked example “%(name)s”") % {"name": example}
    if what := entry.details.get("what"):
        return str(what)
    labels = list(dict.fromkeys(map(_label, _changes(entry))))
    more = "…" if len(labels) > _MOST_FIELDS_NAMED else ""
    return ", ".join(labels[:_MOST_FIELDS_NAMED]) + more
