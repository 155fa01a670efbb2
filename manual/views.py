from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import render

from accounts.access import public
from common.language import language

from .pages import INDEX, read_page


@public
def help_page(request: HttpRequest, page: str = INDEX) -> HttpResponse:
    found = read_page(page, language())
    if found is None:
        raise Http404
    return render(request, "manual/page.html", {"title": found.title, "page": found, "is_index": page == INDEX})
