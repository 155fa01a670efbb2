"""The look-up's page, made for a phone, and the page that closes it to the public."""

from typing import Any

from django import forms
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext_lazy as _
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_safe

from accounts.access import SignedIn, allow, public
from accounts.models import Jurisdiction, Role
from common.acts import NotAllowed
from common.forms import DayField, HourField, show_refusal
from common.language import show_moment
from common.pages import act_page, posted
from common.throttle import seconds_to_wait
from quotes.insured import DETAILS, IDENTIFIERS

from .askers import Asker
from .look_up import Answer, look_up_cover
from .places import Closed, open_look_up_in, places_for
from .searching import Question
from .slips import PARAMETERS, require_no_slip

_AS_TYPED = {"autocapitalize": "characters", "autocomplete": "off", "autocorrect": "off", "spellcheck": "false"}


def _number_field(kind: str) -> forms.CharField:
    label, longest = DETAILS[kind]
    return forms.CharField(label=label, max_length=longest, required=False, widget=forms.TextInput(_AS_TYPED))


class LookUpForm(forms.Form):
    plate = _number_field("plate")
    chassis = _number_field("chassis")
    ship_number = _number_field("ship_number")
    date = DayField(label=_("Day of the accident"), required=False, help_text=_("Leave it empty to ask about now."))
    hour = HourField(label=_("Local time"), required=False)
    jurisdiction = forms.CharField(label=_("Jurisdiction"), max_length=20, required=False, widget=forms.HiddenInput)

    def __init__(self, data: Any, places: list[Jurisdiction]) -> None:
        super().__init__(data)
        # One number is needed, so the first is not labelled as optional.
        self.fields["plate"].needed = True  # type: ignore[attr-defined]
        if len(places) > 1:
            choices = [("", _("Any")), *((each.code, str(each)) for each in places)]
            self.fields["jurisdiction"].widget = forms.Select(choices=choices)

    def question(self) -> Question:
        given = self.cleaned_data
        return Question(
            {kind: given[kind] for kind in IDENTIFIERS}, given["date"], given["hour"], given["jurisdiction"]
        )


def _answer(request: HttpRequest, form: LookUpForm, asker: Asker) -> Answer | None:
    if form.is_valid():
        try:
            require_no_slip(request.GET)
            return look_up_cover(form.question(), asker)
        except NotAllowed as refusal:
            if refusal.field == "jurisdiction":
                refusal.field = None
            show_refusal(form, refusal)
    return None


@public
@require_safe
@never_cache
def cover(request: HttpRequest) -> HttpResponse:
    asker = Asker.at_the_page(request)
    places = places_for(asker.official)
    context: dict[str, Any] = {"title": _("Is it insured?"), "is_logged": asker.official is not None}
    if asker.official and asker.official.has_role(Role.APPROVER):
        context["links"] = [(_("Open or close it to the public"), reverse("cover_opening"))]
    if places.closed and not places.searched:
        return render(request, "enforcement/cover.html", context | {"closed": Closed()}, status=403)
    is_asked = any(name in request.GET for name in PARAMETERS)
    form = context["form"] = LookUpForm(request.GET if is_asked else None, places.searched)
    if is_asked and not asker.count_look_up():
        response = render(request, "enforcement/cover.html", context | {"too_many": True}, status=429)
        response["Retry-After"] = seconds_to_wait()
        return response
    if answer := _answer(request, form, asker):
        with timezone.override(answer.checked_at.tzinfo):
            context["checked_at"] = show_moment(answer.checked_at)
        context["answer"] = answer
        context["asked"] = " · ".join(filter(None, form.question().texts.values()))
        context["names_places"] = len(places.searched + places.closed) > 1
    return render(request, "enforcement/cover.html", context)


class OpeningForm(forms.Form):
    def __init__(self, request: SignedIn) -> None:
        super().__init__(*posted(request))
        places = request.user.workplaces()
        self.fields["opened"] = forms.ModelMultipleChoiceField(
            places,
            label=_("Anyone may look up a cover in"),
            required=False,
            widget=forms.CheckboxSelectMultiple,
            initial=places.filter(look_up_closed=False),
        )


@allow(Role.APPROVER)
def opening(request: SignedIn) -> HttpResponse:
    def save(opened: Any) -> str:
        open_look_up_in(list(opened), request.user)
        return "cover_opening"

    return act_page(
        request,
        OpeningForm(request),
        save,
        title=_("Open or close the look-up"),
        lead=_("Where it is closed, only the police and the authority's staff can ask whether a vehicle is insured."),
        button=_("Save"),
        done=_("The setting is saved."),
    )
