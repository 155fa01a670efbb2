"""The page that takes a decree's text, shows it split into clauses, and saves the official wording."""

from typing import Any

from django import forms
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.text import capfirst
from django.utils.translation import gettext, ngettext
from django.utils.translation import gettext_lazy as _

from accounts.admin_access import staff_member
from common.language import pick
from common.pages import posted

from ..authoring.attachments import LONGEST_WORDING, wording_of
from ..authoring.clause_text import MOST_SECTIONS, Section, matches, split_text
from ..authoring.official_wording import NEW, Wording, save_wording
from ..engine.spec import Clause
from ..models import Clause as ClauseRow
from ..models import TariffVersion
from ..storage import spec_from_rows
from .links import page_of
from .pages import ACT_TEMPLATE, require_editable


class TextForm(forms.Form):
    file = forms.FileField(
        label=_("The decree's text"),
        widget=forms.FileInput({"accept": ".pdf,.txt"}),
        help_text=_("A text file, or a PDF that holds text. You check each clause before anything is saved."),
    )

    def clean_file(self) -> list[Section]:
        sections = split_text(wording_of(self.cleaned_data["file"]))
        if not sections:
            raise forms.ValidationError(_("No line begins with a heading such as “Article 1.” or “FIRST:”."))
        if len(sections) > MOST_SECTIONS:
            raise forms.ValidationError(_("The text may have at most %(limit)s clauses.") % {"limit": MOST_SECTIONS})
        return sections


class SectionForm(forms.Form):
    source = forms.CharField(max_length=200, widget=forms.HiddenInput)
    title = forms.CharField(required=False, widget=forms.HiddenInput)
    clause = forms.ChoiceField(label=_("It is the wording of"), required=False)
    text = forms.CharField(label=_("Official wording"), max_length=LONGEST_WORDING, widget=forms.Textarea({"rows": 6}))

    def __init__(self, *args: Any, clauses: tuple[Clause, ...], **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        known = [(each.code, f"{each.source}: {pick(each.label, each.code)}") for each in clauses]
        self.fields["clause"].choices = [("", _("Nothing: leave it out")), (NEW, _("A new clause")), *known]  # type: ignore[attr-defined]


class Sections(forms.BaseFormSet):
    def chosen(self) -> list[Wording]:
        return [Wording(**form.cleaned_data) for form in self.forms if form.cleaned_data.get("clause")]

    def clean(self) -> None:
        if any(self.errors):
            return
        codes = [each.clause for each in self.chosen() if each.clause != NEW]
        if twice := next((code for code in codes if codes.count(code) > 1), None):
            raise forms.ValidationError(_("“%(name)s” is used twice.") % {"name": twice})
        if not self.chosen():
            raise forms.ValidationError(_("Choose a clause for at least one part of the text."))


SectionSet = forms.formset_factory(SectionForm, Sections, extra=0, max_num=MOST_SECTIONS, validate_max=True)


def clause_text_page(request: HttpRequest, version: TariffVersion) -> HttpResponse:
    require_editable(request, version)
    clauses = spec_from_rows(version).clauses
    context: dict[str, Any] = {"title": gettext("Take the clauses from the decree's text"), "version": version}
    if "form-TOTAL_FORMS" in request.POST:
        sections: Any = SectionSet(request.POST, form_kwargs={"clauses": clauses})
        if sections.is_valid():
            count = save_wording(version, sections.chosen(), staff_member(request))
            done = ngettext("%(count)s clause has its wording.", "%(count)s clauses have their wording.", count)
            messages.success(request, done % {"count": count})
            return redirect(page_of(ClauseRow, "changelist", version=version.pk))
    else:
        form = TextForm(*posted(request))
        if not form.is_valid():
            return render(request, ACT_TEMPLATE, context | {"form": form, "button": gettext("Split it")})
        found = form.cleaned_data["file"]
        codes = matches(found, clauses) if clauses else [NEW] * len(found)
        initial = [
            {"source": capfirst(each.heading.lower()), "title": each.title, "clause": code, "text": each.text}
            for each, code in zip(found, codes, strict=True)
        ]
        sections = SectionSet(initial=initial, form_kwargs={"clauses": clauses})
    return render(request, "admin/workbench/clause_text.html", context | {"sections": sections})
