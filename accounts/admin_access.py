"""The base of every admin page: rights come from the role, rows from the jurisdiction, and changes are logged."""

from typing import Any

from django.contrib import admin
from django.db import models
from django.http import HttpRequest, HttpResponse

from common.acts import act
from common.forms import DayField

from . import audit
from .models import AUTHORITY, Jurisdiction, User


def staff_member(request: HttpRequest) -> User:
    assert isinstance(request.user, User)
    return request.user


class RoleAdmin(admin.ModelAdmin):  # type: ignore[type-arg]
    readers: tuple[str, ...] = AUTHORITY
    # With no writers, only the operator writes.
    writers: tuple[str, ...] = ()
    jurisdiction_path = "jurisdiction"
    logged_as = audit.Action.SETTING_CHANGED
    formfield_overrides = {models.DateField: {"form_class": DayField}}
    actions = None

    def _holds(self, request: HttpRequest, roles: tuple[str, ...]) -> bool:
        return isinstance(request.user, User) and (request.user.is_superuser or request.user.has_role(*roles))

    def has_module_permission(self, request: HttpRequest) -> bool:
        return self._holds(request, AUTHORITY)

    def has_view_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return self._holds(request, self.readers)

    def has_add_permission(self, request: HttpRequest) -> bool:
        return self._holds(request, self.writers)

    def has_change_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return self._holds(request, self.writers)

    def has_delete_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return self.has_change_permission(request, obj)

    def get_queryset(self, request: HttpRequest) -> models.QuerySet[Any]:
        rows, user = super().get_queryset(request), staff_member(request)
        return rows if user.is_superuser else rows.filter(**{f"{self.jurisdiction_path}__in": user.workplaces()})

    def formfield_for_foreignkey(self, db_field: Any, request: HttpRequest, **kwargs: Any) -> Any:
        if db_field.related_model is Jurisdiction:
            kwargs["queryset"] = staff_member(request).workplaces()
        return super().formfield_for_foreignkey(db_field, request, **kwargs)

    def changeform_view(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        return self._as_one_act(super().changeform_view, request, *args, **kwargs)

    def delete_view(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        return self._as_one_act(super().delete_view, request, *args, **kwargs)

    def _as_one_act(self, view: Any, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        if request.method != "POST":
            return view(request, *args, **kwargs)
        with act():
            return view(request, *args, **kwargs)

    def save_related(self, request: HttpRequest, form: Any, formsets: Any, change: bool) -> None:
        super().save_related(request, form, formsets, change)
        forms = [form, *(inline for formset in formsets for inline in formset.forms)]
        self.log(request, form.instance, [found for edited in forms for found in _changes(edited)], form)

    def delete_model(self, request: HttpRequest, obj: Any) -> None:
        self.log(request, obj, [{"field": "DELETE", "from": str(obj), "to": None}], None)
        super().delete_model(request, obj)

    def log(self, request: HttpRequest, obj: Any, changes: list[dict[str, Any]], form: Any) -> None:
        jurisdiction = obj if isinstance(obj, Jurisdiction) else None
        reason = form.cleaned_data.get("change_reason", "") if form else ""
        audit.record(
            self.logged_as, staff_member(request), obj, jurisdiction=jurisdiction, reason=reason, changes=changes
        )


class RoleInline(admin.TabularInline):  # type: ignore[type-arg]
    """An inline that may be changed exactly when its parent may."""

    extra = 0

    def _parent(self) -> Any:
        return self.admin_site.get_model_admin(self.parent_model)

    def has_view_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return bool(self._parent().has_view_permission(request, obj))

    def has_change_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return bool(self._parent().has_change_permission(request, obj if obj and obj.pk else None))

    has_add_permission = has_delete_permission = has_change_permission


def _changes(form: Any) -> list[dict[str, Any]]:
    def shown(value: Any) -> Any:
        return [str(item) for item in value] if isinstance(value, list | models.QuerySet) else value

    return [
        {
            "field": form.add_prefix(name),
            "from": shown(form.initial.get(name)),
            "to": shown(form.cleaned_data.get(name)),
        }
        for name in form.changed_data
        if "password" not in name and name not in ("change_reason", "loaded_state")
    ]
