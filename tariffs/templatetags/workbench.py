"""What the admin's templates need beyond Django's own tags."""

from typing import Any

from django import template
from django.contrib.admin.helpers import AdminReadonlyField
from django.forms import BoundField

from accounts.models import Role, User
from common.language import pick
from tariffs.authoring.rises import fold_rise
from tariffs.wording.logged_changes import actor_name, logged_changes, value_words, what_changed
from tariffs.wording.words import say, signed_percent

from ..models import Decree, Status

register = template.Library()
register.filter(signed_percent)
register.filter(fold_rise)
register.filter(actor_name)
register.filter(logged_changes)
register.filter(what_changed)
_UNANSWERED: tuple[Any, ...] = (None, "", False, [], {})


@register.simple_tag
def decrees_of(user: User) -> list[tuple[Decree, list[Any]]]:
    """Each with its versions. Those with a draft or a review under way come first."""
    decrees = Decree.objects.filter(jurisdiction__in=user.workplaces(), hidden=False).select_related("jurisdiction")
    found = [(decree, list(decree.versions.select_related("withdrawal").defer("document"))) for decree in decrees]
    return sorted(found, key=lambda pair: all(version.status == Status.PUBLISHED for version in pair[1]))


@register.filter
def edits_drafts(user: User) -> bool:
    return user.has_role(Role.EDITOR)


@register.filter
def kinds_using(field: BoundField) -> str:
    return " ".join(getattr(field.form, "kinds_using", {}).get(field.name, ()))


@register.filter
def is_in_use(fieldset: Any) -> bool:
    """Whether folded fields hold something that the officer should see."""
    fields = [fieldset.form[name] for name in fieldset.fields if name in fieldset.form.fields]
    return any(
        field.errors
        or (field.name not in ("code", "after") and field.initial not in (*_UNANSWERED, field.field.initial))
        for field in fields
    )


@register.filter
def readonly_words(field: AdminReadonlyField) -> str:
    value = getattr(field.form.instance, str(field.field["name"]), None)
    if isinstance(value, bool):
        return say(value)
    return pick(value, "—") if isinstance(value, dict) else field.contents()


@register.filter
def logged(value: Any) -> str:
    """A value of the audit log."""
    return value_words(value)
