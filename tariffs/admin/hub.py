"""A version's own page, from which everything about it is reached."""

from dataclasses import dataclass
from typing import Any

from django.contrib import admin
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils.text import capfirst

from accounts.admin_access import staff_member
from accounts.models import Role
from common.language import pick

from .. import models
from ..catalogue import Catalogue
from ..checks.report import check_version
from ..checks.timing import date_notices, last_day_notice
from ..models import Status, TariffVersion
from ..publishing.readiness import jurisdiction_notices, transcription_notices
from ..publishing.versions import why_not_withdrawn
from .links import grid_of, page_of
from .pages import may_edit
from .reports import correction_context

# In the order in which a decree is entered: each stage uses those before it.
STAGES = (models.Category, models.Factor, models.BonusMalusScheme, models.RateTable, models.Step, models.WorkedExample)
NEEDED = (models.Category, models.Step)
EXTRAS = (models.Surcharge, models.Coverage, models.PolicyRule, models.Particular, models.Clause, models.Reading)


@dataclass(frozen=True)
class Stage:
    key: str
    title: str
    purpose: str
    count: int
    needed: bool
    list_url: str
    add_url: str


def _stage(request: HttpRequest, version: TariffVersion, model: Any) -> Stage:
    owner: Any = admin.site.get_model_admin(model)
    return Stage(
        key=model._meta.model_name,
        title=capfirst(model._meta.verbose_name_plural),
        purpose=owner.purpose,
        count=owner.get_queryset(request).filter(version=version).count(),
        needed=model in NEEDED,
        list_url=owner.list_page(version),
        add_url=page_of(model, "add", version=version.pk),
    )


def hub_page(request: HttpRequest, version: TariffVersion) -> HttpResponse:
    user = staff_member(request)
    timeline = Catalogue().timelines.get(version.decree.code)
    published = version.status == Status.PUBLISHED
    ending = last_day_notice(timeline) if timeline else ""
    context = {
        "title": pick(version.decree.title),
        "version": version,
        "is_hub": True,
        "editable": may_edit(request, version),
        "is_editor": user.has_role(Role.EDITOR),
        "is_approver": user.has_role(Role.APPROVER),
        "is_author": version.authors.filter(pk=user.pk).exists(),
        "last_day": timeline.last_day(version)
        if timeline and published and not version.is_withdrawn
        else version.valid_until,
        "may_withdraw": not why_not_withdrawn(version),
        **correction_context(version),
        "report": None if published else check_version(version),
        "notices": [
            *transcription_notices(version),
            *date_notices(version),
            *filter(None, [ending]),
            *jurisdiction_notices(version),
        ],
        "stages": [_stage(request, version, model) for model in STAGES],
        "extras": [_stage(request, version, model) for model in EXTRAS],
        "tables": [(table, grid_of(table.pk)) for table in models.RateTable.objects.filter(version=version)],
        "versions": version.decree.versions.defer("document"),
    }
    return render(request, "admin/workbench/hub.html", context)
