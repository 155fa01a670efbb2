"""The pages that tell about a version: its checks, changes, rules, history and gazette."""

from collections.abc import Iterable
from typing import Any

from django import forms
from django.contrib import messages
from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from accounts.admin_access import staff_member
from accounts.models import AuditEntry
from audit import log
from common.acts import NotAllowed
from common.forms import reason_field, show_refusal
from common.language import language
from common.pages import posted
from common.pdf import pdf_response

from ..authoring.diff import compare
from ..catalogue import spec_of
from ..checks.findings import Finding
from ..checks.report import check_version, printed_findings
from ..checks.timing import predecessor
from ..corrections.conflicts import conflicts_of
from ..engine import Spec
from ..models import OfferedCorrection, TariffVersion
from ..publishing.gazette import gazette_pdf
from ..publishing.versions import accept_findings
from ..wording.prose.rules import rules_in_words
from .base import named_in_query, visible_versions
from .links import finding_links
from .pages import may_edit

MOST_FINDINGS_SHOWN = 500


class AcceptForm(forms.Form):
    note = reason_field(_("Why the ticked warnings may stand"))


def checks_page(request: HttpRequest, version: TariffVersion) -> HttpResponse:
    form = AcceptForm(*posted(request))
    link = finding_links(version)
    ticked = set(request.POST.getlist("finding"))
    if form.is_valid():
        try:
            accept_findings(version, ticked, form.cleaned_data["note"], staff_member(request))
        except NotAllowed as refusal:
            show_refusal(form, refusal)
        else:
            messages.success(request, gettext("The warnings are accepted."))
            return redirect(request.path)

    def linked(findings: Iterable[tuple[Finding, str]]) -> list[tuple[Finding, str, str]]:
        return [(finding, link(finding), note) for finding, note in list(findings)[:MOST_FINDINGS_SHOWN]]

    context: dict[str, Any] = {"title": gettext("Checks"), "version": version, "most": MOST_FINDINGS_SHOWN}
    if "printed" in request.GET:
        context |= {"as_printed": True, "printed": linked((f, "") for f in printed_findings(spec_of(version)))}
    else:
        report = check_version(version)
        context |= {
            "report": report,
            "errors": linked((finding, "") for finding in report.errors),
            "warnings": linked((finding, "") for finding in report.open_warnings),
            "settled": linked(report.settled),
            "form": form if may_edit(request, version) else None,
            "ticked": ticked,
        }
    return render(request, "admin/workbench/checks.html", context)


def changes_since(other: TariffVersion | None, version: TariffVersion) -> Any:
    spec = spec_of(version)
    return compare(spec_of(other) if other else Spec(regime=spec.regime, currency=spec.currency), spec)


def correction_context(version: TariffVersion) -> dict[str, Any]:
    """For a version that began as a release's correction."""
    offer = OfferedCorrection.objects.filter(draft=version).first()
    return {"offer": offer, "conflicts": conflicts_of(offer) if offer else []}


def compare_page(request: HttpRequest, version: TariffVersion) -> HttpResponse:
    others = visible_versions(request).exclude(pk=version.pk)
    other = named_in_query(request, "with", others) or predecessor(version)
    context = {
        "title": gettext("Changes"),
        "version": version,
        "other": other,
        "others": sorted(others, key=lambda each: each.decree_id != version.decree_id),
        "difference": changes_since(other, version),
        **correction_context(version),
    }
    return render(request, "admin/workbench/compare.html", context)


def rules_page(request: HttpRequest, version: TariffVersion) -> HttpResponse:
    context = {"title": gettext("Rules in words"), "version": version, "rules": rules_in_words(spec_of(version))}
    return render(request, "admin/workbench/rules.html", context)


def history_page(request: HttpRequest, version: TariffVersion) -> HttpResponse:
    entries = AuditEntry.objects.filter(subject=version.audit_name, jurisdiction=version.jurisdiction_id)
    # A discarded draft's number is used again.
    if started := entries.filter(action=log.Action.DRAFT_STARTED).first():
        entries = entries.filter(sequence__gte=started.sequence)
    page = Paginator(entries, 50).get_page(request.GET.get("page"))
    names = dict(log.Action.choices)
    context = {
        "title": gettext("History"),
        "version": version,
        "page": page,
        "entries": [(entry, names.get(entry.action, entry.action)) for entry in page],
    }
    return render(request, "admin/workbench/history.html", context)


def gazette_page(request: HttpRequest, version: TariffVersion) -> HttpResponse:
    return pdf_response(gazette_pdf(version, language()), f"{version.decree.code}-v{version.number}")
