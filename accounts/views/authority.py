"""An approver keeps the authority's name, crest, contact and default language."""

from typing import Any

from django import forms
from django.conf import settings
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404
from django.utils.translation import gettext_lazy as _
from django.views.decorators.http import require_safe

from common.fonts import MissingLetters
from common.locales import LOCALES, base_language
from common.pages import act_page, posted
from common.pdf import missing_letters
from common.pictures import PictureField

from ..access import SignedIn, allow, public
from ..authority import Presentation, may_choose_site_head, present_authority, site_head
from ..models import Crest, Jurisdiction, Role, User


class PrintedField(forms.CharField):
    """One line of every certificate. A letter that no font has would stop them all."""

    def to_python(self, value: Any) -> str:
        return " ".join((super().to_python(value) or "").split())

    def run_validators(self, value: str) -> None:
        super().run_validators(value)
        if letters := missing_letters(value):
            raise forms.ValidationError(str(MissingLetters(letters)))


class PresentationForm(forms.Form):
    authority = PrintedField(label=_("Name of the authority"), max_length=150)
    contact = PrintedField(
        label=_("Contact"),
        max_length=200,
        required=False,
        help_text=_("Where the public can reach you: an address, a telephone number or an e-mail address."),
    )
    new_crest = PictureField(label=_("Crest"), required=False)
    remove_crest = forms.BooleanField(label=_("Remove the crest"), required=False)
    default_language = forms.ChoiceField(
        label=_("Default language"),
        choices=settings.LANGUAGES,
        help_text=_("For invitations, and for a visitor whose browser asks for none of the site's languages."),
    )
    heads_site = forms.BooleanField(label=_("This authority heads every page and e-mail of the site"), required=False)

    def __init__(self, place: Jurisdiction, by: User, *args: Any) -> None:
        super().__init__(*args)
        of_documents = base_language(place.language)
        self.initial = {
            "authority": place.authority,
            "contact": place.contact,
            "default_language": place.default_language or (of_documents if of_documents in LOCALES else "en"),
            "heads_site": site_head() in (None, place),
        }
        self.is_alone = Jurisdiction.objects.count() == 1
        if self.is_alone or not may_choose_site_head(by):
            del self.fields["heads_site"]
        if not place.crest_id:
            del self.fields["remove_crest"]

    def presentation(self) -> Presentation:
        if self.is_alone:
            return Presentation(**self.cleaned_data, heads_site=True)
        return Presentation(**self.cleaned_data)


@allow(Role.APPROVER)
def authority(request: SignedIn, code: str) -> HttpResponse:
    place = get_object_or_404(request.user.workplaces(), code=code)
    form = PresentationForm(place, request.user, *posted(request))

    def save(**_values: Any) -> str:
        present_authority(place, form.presentation(), request.user)
        return "own_site"

    return act_page(
        request,
        form,
        save,
        template="authority/form.html",
        title=_("Name, crest and contact"),
        lead=_("New documents carry these. Those already issued stay as they are."),
        button=_("Save"),
        done=_("The authority's details are saved."),
        place=place,
    )


@public
@require_safe
def crest(_request: HttpRequest, sha256: str) -> HttpResponse:
    """Only one that is in use: a picture uploaded by mistake is off the site once it is replaced."""
    found = get_object_or_404(Crest, pk=sha256, pk__in=Jurisdiction.objects.values("crest"))
    return HttpResponse(bytes(found.png), "image/png", headers={"Cache-Control": "max-age=31536000, immutable"})
