"""The public check of a document, made for a phone at a roadside."""

from typing import Any

from django import forms
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils.translation import gettext_lazy as _
from django.views.decorators.cache import never_cache
from django.views.decorators.csrf import csrf_exempt

from accounts.access import public
from common.throttle import seconds_to_wait

from ..documents import verification
from ..models import SigningKey


class NumberForm(forms.Form):
    number = forms.CharField(label=_("Certificate or policy number"), max_length=60)
    plate = forms.CharField(label=_("Plate, chassis or ship's number"), max_length=60)


class FileForm(forms.Form):
    pdf = forms.FileField(label=_("The document as a PDF file"), widget=forms.FileInput({"accept": ".pdf"}))

    def clean_pdf(self) -> Any:
        if self.cleaned_data["pdf"].size > verification.LARGEST_PDF:
            raise forms.ValidationError(
                _("The file is larger than %(size)s MB.") % {"size": verification.LARGEST_PDF // 2**20}
            )
        return self.cleaned_data["pdf"]


def _page(request: HttpRequest, status: int = 200, **context: Any) -> HttpResponse:
    context = {"title": _("Check a certificate"), "number_form": NumberForm(), "file_form": FileForm(), **context}
    return render(request, "policies/verify.html", context, status=status)


def _too_many(request: HttpRequest) -> HttpResponse:
    response = _page(request, 429, too_many=True)
    response["Retry-After"] = seconds_to_wait()
    return response


# It changes nothing and needs no session, so a phone that refuses cookies can use it.
@public
@csrf_exempt
@never_cache
def verify(request: HttpRequest) -> HttpResponse:
    if request.method != "POST" and "number" not in request.GET:
        return _page(request)
    if not verification.may_verify(request):
        return _too_many(request)
    if request.method == "POST":
        upload = FileForm(request.POST, request.FILES)
        if not upload.is_valid():
            return _page(request, file_form=upload)
        return _page(request, asked="file", found=verification.by_file(upload.cleaned_data["pdf"]))
    form = NumberForm(request.GET)
    if not form.is_valid():
        return _page(request, number_form=form)
    found = verification.by_number(form.cleaned_data["number"], form.cleaned_data["plate"])
    return _page(request, asked="number", found=found, number_form=form)


@public
@never_cache
def verify_code(request: HttpRequest, code: str) -> HttpResponse:
    if not verification.may_verify(request):
        return _too_many(request)
    found = verification.by_code(code)
    return _page(request, 200 if found else 404, asked="code", found=found)


@public
def keys(_request: HttpRequest) -> HttpResponse:
    """Every certificate that has signed here and is trusted, for checking a signature with one's own tools."""
    chains = "".join(SigningKey.objects.filter(distrust=None).values_list("certificates", flat=True))
    return HttpResponse(
        chains, "application/x-pem-file", headers={"Content-Disposition": "attachment; filename=keys.pem"}
    )
