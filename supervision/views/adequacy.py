from django import forms
from django.contrib import messages
from django.core.exceptions import PermissionDenied
from django.http import HttpResponseBase
from django.shortcuts import redirect
from django.utils import translation
from django.utils.translation import gettext as _

from accounts.access import SignedIn, allow
from accounts.models import AUTHORITY, Role
from common.acts import NotAllowed
from common.forms import DayField, NumberField, show_refusal
from common.language import pick
from common.pages import posted
from tariffs.catalogue import spec_of
from tariffs.engine.term import add_months
from tariffs.models import TariffVersion
from tariffs.wording.words import percentage

from ..adequacy import Adequacy, is_thin
from ..repricing import draft_changes
from .reports import period_words, scoped_page
from .scoping import ScopeForm
from .statements import USUAL_LOSS_RATIO, ratio_field

_MONTHS = 36


class DraftForm(forms.Form):
    def __init__(self, request: SignedIn, study: Adequacy) -> None:
        super().__init__(*posted(request), prefix="draft")
        self.study = study
        latest = study.book.timeline.versions[-1]
        first_day = add_months(max(study.book.day, latest.valid_from).replace(day=1), 2)
        self.fields["valid_from"] = DayField(label=_("In force from"), initial=first_day)
        self.categories = {f"change-{each.code}": each for each in spec_of(latest).categories}
        for name, category in self.categories.items():
            label = pick(category.label, category.code)
            initial = study.proposed(category.code)
            self.fields[name] = NumberField(label=label, places=2, minimum=-99, required=False, initial=initial)

    def changes(self) -> list[forms.BoundField]:
        return [self[name] for name in self.categories]

    def save(self) -> TariffVersion:
        study = self.study
        values = self.cleaned_data
        with translation.override(study.book.decree.jurisdiction.language):
            facts = {"target": percentage(study.target), "period": period_words(study.scope.period)}
            purpose = _("Towards a loss ratio of %(target)s, on the experience of %(period)s") % facts
        changes = {category.code: values[name] for name, category in self.categories.items()}
        return draft_changes(study.book.timeline, changes, values["valid_from"], purpose, study.scope.user)


@allow(*AUTHORITY)
def adequacy(request: SignedIn, code: str) -> HttpResponseBase:
    form = ScopeForm(request, code)
    form.ask_months(_MONTHS, whole=True)
    form.ask("target", ratio_field(_("Target loss ratio, %")), USUAL_LOSS_RATIO)
    form.ask_category(_("The largest"))
    form.fields["category"].label = _("Factors of the category")
    study = Adequacy(form.scope(), form.value("target"))
    draft = DraftForm(request, study) if request.user.has_role(Role.EDITOR) else None
    if draft is None and request.method == "POST":
        raise PermissionDenied
    if draft and draft.is_valid():
        try:
            version = draft.save()
        except NotAllowed as refusal:
            show_refusal(draft, refusal)
        else:
            messages.success(request, _("The draft is made. Check its worked examples, which keep the old premiums."))
            return redirect("version_impact", version.pk)

    def link(**terms: str) -> str:
        query = request.GET.copy()
        for name, value in terms.items():
            query[name] = value
        return f"?{query.urlencode()}#factors"

    by_factor = study.by_factor()
    tables = [study.by_category({each: link(category=each) for each in study.book.categories}), *by_factor.values()]
    chosen = request.GET.get("factor", "")
    shown = chosen if chosen in by_factor else next(iter(by_factor), "")
    return scoped_page(
        form,
        study.scope,
        _("Is the tariff adequate?"),
        tables,
        [(_("Target loss ratio"), percentage(study.target))],
        template="supervision/adequacy.html",
        study=study,
        thin=is_thin(study.total),
        draft=draft,
        factors=[(table.headings[0], link(factor=name), name == shown) for name, table in by_factor.items()],
        factor_table=by_factor.get(shown),
        factor_number=list(by_factor).index(shown) + 2 if shown else 0,
    )
