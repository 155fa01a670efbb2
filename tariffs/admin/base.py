"""The admin of anything that belongs to a version: editors change it while the version is a draft."""

from collections.abc import Callable
from functools import cache
from typing import Any

from django.contrib import admin, messages
from django.db.models import QuerySet, prefetch_related_objects
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.html import format_html
from django.utils.text import capfirst
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from accounts.admin_access import RoleAdmin, change_reason, staff_member
from accounts.models import Role

from ..authoring.diff import stated_fields
from ..authoring.drafts import Change, record_change, why_frozen
from ..catalogue import spec_of
from ..engine import find_problems
from ..models import Reading, Status, TariffVersion
from ..storage import part_name, part_of, spec_from_rows
from ..wording.labels import rows_mentioning, search_words
from ..wording.prose.formulas import Vocabulary
from ..wording.prose.rules import sentence
from ..wording.words import quoted
from .guarded import BOOKKEEPING
from .links import page_of
from .lists import DecreeFilter, PreparedList
from .pages import may_edit
from .row_form import RowForm

# The officer needs these codes to write a formula.
_NAMED_IN_FORMULAS = ("categories", "factors", "tables", "schemes", "steps")


def version_words(version: TariffVersion) -> str:
    number = _("Version %(number)s") % {"number": version.number}
    return format_html("{}<small>{} · {}</small>", version.decree.jurisdiction, version.decree.reference, number)


def visible_versions(request: HttpRequest) -> QuerySet[TariffVersion]:
    versions = TariffVersion.objects.filter(decree__jurisdiction__in=staff_member(request).workplaces())
    return versions.select_related("decree__jurisdiction").defer("document")


def named_in_query(request: HttpRequest, name: str, records: QuerySet[Any]) -> Any:
    """The record whose number is in the address, if there is one. An outsider's does not exist."""
    if name not in request.GET:
        return None
    number = request.GET[name]
    record = records.filter(pk=number).first() if number.isdecimal() and len(number) < 18 else None
    if record is None:
        raise Http404
    return record


def _with_choices_named(change: Change, form: Any) -> Change:
    """The log keeps a choice's code, and its pages show the label."""
    codes = {str(change["from"]), str(change["to"])}
    choices = getattr(form.fields.get(change["field"]), "choices", ())
    names = {str(code): str(label) for code, label in choices if str(code) in codes}
    return change | {"choices": names} if names else change


class DraftAdmin(RoleAdmin):
    writers = (Role.EDITOR,)
    preserve_filters = False

    def version_of(self, request: HttpRequest, obj: Any) -> TariffVersion | None:
        version: TariffVersion = obj.version if obj else named_in_query(request, "version", visible_versions(request))
        return version

    def facts(self, obj: Any) -> dict[str, str]:
        """What a reader who cannot change the row sees of it."""
        raise NotImplementedError

    def next_page(self, obj: Any) -> str:
        raise NotImplementedError

    def name_of(self, obj: Any) -> str:
        return str(obj)

    def get_changelist(self, request: HttpRequest, **kwargs: Any) -> Any:
        return PreparedList

    def prepare_rows(self, rows: list[Any]) -> None:
        """Read in a few queries what the rows of one page of the list will need."""

    def has_change_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        version = self.version_of(request, obj) if obj else None
        return super().has_change_permission(request, obj) and (version is None or version.is_draft)

    def open_record(self, view: Any, request: HttpRequest, object_id: str | None, context: dict[str, Any]) -> Any:
        obj = self.get_object(request, object_id) if object_id else None
        version = self.version_of(request, obj)
        context |= {"version": version, "back_url": self.next_page(obj) if obj else ""}
        if version and not may_edit(request, version):
            if obj and request.method != "POST" and self.has_view_permission(request, obj):
                context |= {"title": self.name_of(obj), "facts": self.facts(obj)}
                return render(request, "admin/workbench/facts.html", context)
            if staff_member(request).has_role(*self.writers):
                messages.error(request, why_frozen(version))
                return redirect(version)
        if not (version or object_id) and self.has_add_permission(request):
            context = {"title": _("Which draft?"), "drafts": visible_versions(request).filter(status=Status.DRAFT)}
            return render(request, "admin/workbench/which_draft.html", context)
        return super().open_record(view, request, object_id, context)

    def log(self, request: HttpRequest, obj: Any, changes: list[Change], form: Any) -> None:
        version = self.version_of(request, obj)
        if form is None:
            changes = [{"field": label, "from": text, "to": None} for label, text in self.facts(obj).items()]
        else:
            changes = [_with_choices_named(change, form) for change in changes]
        if changes and version:
            what = f"{capfirst(str(self.opts.verbose_name))} {quoted(self.name_of(obj))}"
            what = what if form else _("Removed: %(what)s") % {"what": what}
            record_change(version, staff_member(request), what, changes, change_reason(request))

    def get_deleted_objects(self, objs: Any, request: HttpRequest) -> Any:
        """Its cells or choices go with it, and are too many to list."""
        return [], {}, set(), []

    def response_add(self, request: HttpRequest, obj: Any, post_url_continue: str | None = None) -> HttpResponse:
        return self.response_change(request, obj)

    def response_change(self, request: HttpRequest, obj: Any) -> HttpResponse:
        messages.success(request, _("Saved: %(name)s") % {"name": self.name_of(obj)})
        if "_addanother" in request.POST:
            return redirect(page_of(self.model, "add", version=obj.version.pk))
        return redirect(page_of(self.model, "change", obj.pk) if "_continue" in request.POST else self.next_page(obj))


def sections(main: list[str], more: list[str]) -> list[Any]:
    """A row's form: what it nearly always needs, and the rest folded away."""
    return [
        (None, {"fields": main}),
        (gettext_lazy("More options"), {"fields": more, "classes": ["collapse"]}),
        (None, {"fields": BOOKKEEPING}),
    ]


class RowAdmin(DraftAdmin):
    form = RowForm
    jurisdiction_path = "version__decree__jurisdiction"
    ordering = ["-version", "position", "pk"]
    sortable_by = ()
    list_display = ["source"]
    list_display_links = None
    list_per_page = 200
    search_fields = ["code", "source"]
    # One line for the officer, on the hub and above the list.
    purpose: Any = ""

    def get_queryset(self, request: HttpRequest) -> QuerySet[Any]:
        rows = super().get_queryset(request).select_related("version__decree__jurisdiction")
        return rows.defer("version__document")

    def get_list_filter(self, request: HttpRequest) -> list[Any]:
        return [] if "version" in request.GET else [DecreeFilter]

    def get_search_results(self, request: HttpRequest, queryset: QuerySet[Any], search_term: str) -> Any:
        return rows_mentioning(search_words(search_term), queryset, self.search_fields), False

    def prepare_rows(self, rows: list[Any]) -> None:
        if hasattr(self.model, "choices"):
            prefetch_related_objects(rows, "choices")

    def get_form(self, request: HttpRequest, obj: Any = None, change: bool = False, **kwargs: Any) -> Any:
        form: Any = super().get_form(request, obj, change, **kwargs)
        form.version = self.version_of(request, obj)
        return form

    def facts(self, obj: Any) -> dict[str, str]:
        content = part_of(obj)
        words = sentence(content, Vocabulary(spec_of(obj.version)))
        return ({_("In words"): words} if words else {}) | stated_fields(self.model, content)

    def list_page(self, version: TariffVersion) -> str:
        return page_of(self.model, "changelist", version=version.pk)

    def next_page(self, obj: Any) -> str:
        return self.list_page(obj.version)

    def row_link(self, obj: Any) -> str:
        return page_of(self.model, "change", obj.pk)

    def summary(self, obj: Any, vocabulary: Vocabulary) -> str:
        return sentence(part_of(obj), vocabulary)

    def get_list_display(self, request: HttpRequest) -> list[Any]:
        vocabulary: Callable[[TariffVersion], Vocabulary] = cache(lambda version: Vocabulary(spec_of(version)))

        @admin.display(description=self.opts.verbose_name)
        def name(obj: Any) -> str:
            label = obj.source if isinstance(obj, Reading) and obj.source else obj
            code = obj.code if part_name(obj) in _NAMED_IN_FORMULAS and str(obj) != obj.code else ""
            return format_html('<a href="{}">{}</a><small>{}</small>', self.row_link(obj), label, code)

        @admin.display(description=_("In words"))
        def words(obj: Any) -> str:
            known = vocabulary(obj.version)
            scope = "; ".join(known.choices["category"].get(code, code) for code in getattr(obj, "categories", ()))
            return format_html("{}<small>{}</small>", self.summary(obj, known), scope)

        @admin.display(description=_("tariff version"))
        def owner(obj: Any) -> str:
            return version_words(obj.version)

        return [name, words, *self.list_display, *([] if "version" in request.GET else [owner])]

    def changelist_view(self, request: HttpRequest, extra_context: dict[str, Any] | None = None) -> HttpResponse:
        context: dict[str, Any] = {"lead": self.purpose}
        if version := self.version_of(request, None):
            add_url = may_edit(request, version) and page_of(self.model, "add", version=version.pk)
            context |= {"version": version, "has_add_permission": bool(add_url), "add_url": add_url}
        return super().changelist_view(request, context)

    def save_related(self, request: HttpRequest, form: Any, formsets: Any, change: bool) -> None:
        form.save_the_rest()
        super().save_related(request, form, formsets, change)
        if form.side_effects:
            _warn_of_breakage(request, form.version)

    def delete_model(self, request: HttpRequest, obj: Any) -> None:
        known = find_problems(spec_from_rows(obj.version))
        super().delete_model(request, obj)
        request.emptied_list = self.list_page(obj.version)  # type: ignore[attr-defined]
        if any(problem not in known for problem in find_problems(spec_from_rows(obj.version))):
            _warn_of_breakage(request, obj.version)

    def response_delete(self, request: HttpRequest, obj_display: str, obj_id: int) -> HttpResponse:
        messages.success(request, _("Removed: %(what)s") % {"what": obj_display})
        return redirect(request.emptied_list)  # type: ignore[attr-defined]


def _warn_of_breakage(request: HttpRequest, version: TariffVersion) -> None:
    link = reverse("admin:version_checks", args=[version.pk])
    text = _("Other rules no longer work after this change.")
    messages.warning(request, format_html('{} <a href="{}">{}</a>', text, link, _("See the checks")))
