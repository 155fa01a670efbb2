"""The page that most acts share: a form, one call, and a redirect."""

from collections.abc import Callable
from typing import Any

from django import forms
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render

from .acts import NotAllowed
from .forms import show_refusal


def posted(request: HttpRequest) -> tuple[Any, Any]:
    """The data and files to bind a form to. They are None until the form is sent."""
    return (request.POST, request.FILES) if request.method == "POST" else (None, None)


def act_page(
    request: HttpRequest,
    form: forms.BaseForm,
    perform: Callable[..., Any],
    *,
    done: object = "",
    template: str = "form_page.html",
    **context: Any,
) -> HttpResponse:
    """`perform` takes the form's values. The next page is `context["back"]`, or else what it returns."""
    if form.is_valid():
        try:
            result = perform(**form.cleaned_data)
        except NotAllowed as refusal:
            show_refusal(form, refusal)
        else:
            if done:
                messages.success(request, str(done))
            return redirect(context.get("back") or result)
    return render(request, template, {"form": form, **context})
