"""The base of every admin page: rights come from the role, rows from the jurisdiction, and changes are logged."""

from contextlib import AbstractContextManager, nullcontext
from functools import partial
from typing import Any

from django import forms
from django.contrib import admin
from django.contrib.admin.widgets import RelatedFieldWidgetWrapper
from django.db import models
from django.http import HttpRequest, HttpResponse
from django.utils.translation import gettext as _

from audit import log
from common.acts import act
from common.forms import DayField
from common.typed_numbers import WholeNumberField

from .models import AUTHORITY, Jurisdiction, User

LONGEST_REASON = 500


def staff_member(request: HttpRequest) -> User:
    assert isinstance(request.user, User)
    return request.user


def change_reason(request: HttpRequest) -> str:
    return request.POST.get("change_reason", "").replace("\0", "").strip()[:LONGEST_REASON]


def _act_if_posted(request: HttpRequest) -> AbstractContextManager[None]:
    return act() if request.method == "POST" else nullcontext()


def _without_pop_ups(field: Any) -> Any:
    """The admin's own scripts are not loaded, and its pop-up links need them."""
    if field and isinstance(field.widget, RelatedFieldWidgetWrapper):
        field.widget = field.widget.widget
    return field


def _yes_or_no(field: Any) -> Any:
    """Django's own column is an icon, which a screen reader calls True or False in every language."""

    @admin.display(description=field.verbose_name, ordering=field.name)
    def column(row: models.Model) -> str:
        return _("Yes") if getattr(row, field.name) else _("No")

    return column


class RoleAdmin(admin.ModelAdmin):
    readers: tuple[str, ...] = AUTHORITY
    # With no writers, only the operator writes.
    writers: tuple[str, ...] = ()
    jurisdiction_path = "jurisdiction"
    logged_as = log.Action.SETTING_CHANGED
    formfield_overrides = {
        models.DateField: {"form_class": DayField},
        models.IntegerField: {"form_class": WholeNumberField},
        models.TextField: {"widget": forms.Textarea({"rows": 3})},
        models.ManyToManyField: {"widget": forms.CheckboxSelectMultiple},
    }
    actions = None
    show_facets = admin.ShowFacets.NEVER
    view_on_site = False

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
        rows = super().get_queryset(request)
        user = staff_member(request)
        if user.is_superuser:
            return rows
        # Django looks a record up before it asks whether the reader may see it.
        return rows.filter(**{f"{self.jurisdiction_path}__in": user.workplaces()}) if self.readers else rows.none()

    def get_list_display(self, request: HttpRequest) -> list[Any]:
        flags = {field.name: field for field in self.opts.fields if isinstance(field, models.BooleanField)}
        return [_yes_or_no(flags[name]) if name in flags else name for name in self.list_display]

    def formfield_for_dbfield(self, db_field: Any, request: HttpRequest, **kwargs: Any) -> Any:
        return _without_pop_ups(super().formfield_for_dbfield(db_field, request, **kwargs))

    def formfield_for_foreignkey(self, db_field: Any, request: HttpRequest, **kwargs: Any) -> Any:
        if db_field.related_model is Jurisdiction:
            kwargs["queryset"] = staff_member(request).workplaces()
            if kwargs["queryset"].count() == 1:
                kwargs["empty_label"] = None
        return super().formfield_for_foreignkey(db_field, request, **kwargs)

    def changeform_view(
        self, request: HttpRequest, object_id: str | None = None, form_url: str = "", extra_context: Any = None
    ) -> HttpResponse:
        # Django's own opens a transaction even to show the form, which on SQLite would take the write lock.
        view = partial(self._changeform_view, form_url=form_url)  # type: ignore[attr-defined]
        with _act_if_posted(request):
            return self.open_record(view, request, object_id, extra_context or {})

    def delete_view(self, request: HttpRequest, object_id: str, extra_context: Any = None) -> HttpResponse:
        with _act_if_posted(request):
            return self.open_record(self._delete_view, request, object_id, extra_context or {})  # type: ignore[attr-defined]

    def open_record(self, view: Any, request: HttpRequest, object_id: str | None, context: dict[str, Any]) -> Any:
        """Every page that adds, changes or deletes a record passes through here."""
        return view(request, object_id, extra_context=context)

    def save_related(self, request: HttpRequest, form: Any, formsets: Any, change: bool) -> None:
        super().save_related(request, form, formsets, change)
        edited = [form, *(inline for formset in formsets for inline in formset.forms)]
        self.log(request, form.instance, [found for each in edited for found in form_changes(each)], form)

    def delete_model(self, request: HttpRequest, obj: Any) -> None:
        self.log(request, obj, [{"field": "DELETE", "from": str(obj), "to": None}], None)
        super().delete_model(request, obj)

    def log(self, request: HttpRequest, obj: Any, changes: list[dict[str, Any]], form: Any) -> None:
        jurisdiction = obj if isinstance(obj, Jurisdiction) else None
        reason = change_reason(request)
        log.record(
            self.logged_as, staff_member(request), obj, jurisdiction=jurisdiction, reason=reason, changes=changes
        )


class RoleInline(admin.StackedInline):
    """An inline that may be changed exactly when its parent may."""

    extra = 1

    def formfield_for_dbfield(self, db_field: Any, request: HttpRequest, **kwargs: Any) -> Any:
        if db_field.related_model is Jurisdiction:
            kwargs["queryset"] = staff_member(request).workplaces()
        return _without_pop_ups(super().formfield_for_dbfield(db_field, request, **kwargs))

    def _parent(self) -> Any:
        return self.admin_site.get_model_admin(self.parent_model)

    def has_view_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return bool(self._parent().has_view_permission(request, obj))

    def has_change_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return bool(self._parent().has_change_permission(request, obj if obj and obj.pk else None))

    has_add_permission = has_delete_permission = has_change_permission


def form_changes(form: Any) -> list[dict[str, Any]]:
    def shown(value: Any) -> Any:
        return [str(item) for item in value] if isinstance(value, list | models.QuerySet) else value

    return [
        {
            "field": form.add_prefix(name),
            "label": str(form.fields[name].label or name),
            "from": shown(form.initial.get(name)),
            "to": shown(form.cleaned_data.get(name)),
        }
        for name in form.changed_data
        if "password" not in name and name not in ("change_reason", "loaded_state")
    ]
