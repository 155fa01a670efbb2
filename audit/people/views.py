"""The authority's page for a person's request to see their data."""

import io
from typing import Any

from django import forms
from django.http import FileResponse, HttpResponseBase
from django.shortcuts import render
from django.utils import timezone
from django.utils.text import slugify
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy
from django.views.decorators.cache import never_cache

from accounts.access import SignedIn, allow
from accounts.models import Jurisdiction, Role, User
from common.language import show_moment
from common.pages import posted
from spreadsheets import write_xlsx

from ..log.searches import log_search
from .exporting import export_person, file_of
from .person import Person, records_under
from .sections import Section

_ALL = "all"


class RequestForm(forms.Form):
    jurisdiction = forms.ModelChoiceField(
        Jurisdiction.objects.none(), label=gettext_lazy("Jurisdiction"), to_field_name="code"
    )
    number = forms.CharField(label=gettext_lazy("Identity or tax number"), max_length=60)
    name = forms.CharField(
        label=gettext_lazy("Full name"),
        max_length=200,
        required=False,
        help_text=gettext_lazy("It also finds claimants and quotes that were recorded under this name with no number."),
    )
    reason = forms.CharField(
        label=gettext_lazy("Reason"),
        max_length=500,
        help_text=gettext_lazy("For example, the reference of the person's request. It goes in the audit log."),
    )

    def __init__(self, user: User, data: Any) -> None:
        super().__init__(data)
        self.user = user
        choice: Any = self.fields["jurisdiction"]
        choice.queryset = user.workplaces()
        if len(places := list(user.workplaces())) == 1:
            choice.initial = places[0].code
            choice.widget = forms.HiddenInput()

    def person(self) -> Person | None:
        """Logs the search. It gives nobody while the form has an error, or has still to ask which person is meant."""
        if not self.is_valid():
            return None
        place, number, name = (self.cleaned_data[field] for field in ("jurisdiction", "number", "name"))
        records = records_under(place, number)
        person = Person(place, number, name, records)
        if not person.keys:
            self.add_error("number", _("“%(number)s” is not a number that identifies anything.") % {"number": number})
            return None
        for text in (number, name):
            log_search(self.user, text, [place], self.cleaned_data["reason"])
        return person if len(records) < 2 else self._chosen_among(person)

    def _chosen_among(self, everybody: Person) -> Person | None:
        asked = (everybody.jurisdiction, everybody.number, everybody.name)
        people = {str(record): Person(*asked, [record]) for record in everybody.records}
        choices = [(key, f"{', '.join(each.names)} · {each.covers[0].policy}") for key, each in people.items()]
        self.fields["record"] = forms.ChoiceField(
            label=_("Several records have this number. Which is this person's?"),
            choices=[*choices, (_ALL, _("All of them"))],
            widget=forms.RadioSelect,
        )
        return (people | {_ALL: everybody}).get(self.data.get("record", ""))


def _workbook(person: Person, sections: list[Section]) -> FileResponse:
    about: list[list[Any]] = [
        [_("A person's data"), person.number],
        [_("Name"), ", ".join(person.names) or person.name],
        [_("Authority"), person.jurisdiction.authority],
        [_("Drawn from the register on"), show_moment(timezone.now())],
        *([section.title, len(section.rows)] for section in sections),
    ]
    sheets = [(section.title, [section.headings, *section.rows]) for section in sections if section.rows]
    stream = io.BytesIO()
    write_xlsx(stream, [(_("About"), about), *sheets])
    stream.seek(0)
    return FileResponse(stream, as_attachment=True, filename=slugify(_("A person's data")) + ".xlsx")


@allow(Role.INSPECTOR, Role.APPROVER)
@never_cache
def personal_data(request: SignedIn) -> HttpResponseBase:
    """The form is posted, so that the person's number stays out of addresses and of the server's logs."""
    form = RequestForm(request.user, posted(request)[0])
    context: dict[str, Any] = {"title": _("A person's data"), "form": form}
    if person := form.person():
        timezone.activate(person.jurisdiction.time_zone)
        if "download" in request.POST:
            return _workbook(person, export_person(person, request.user, form.cleaned_data["reason"]))
        context |= {"person": person, "sections": file_of(person)}
    return render(request, "audit/personal_data.html", context)
