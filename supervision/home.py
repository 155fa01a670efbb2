from django.http import HttpRequest, HttpResponse
from django.shortcuts import render

from accounts.access import public
from tariffs.views import tariff_cards


@public
def home(request: HttpRequest) -> HttpResponse:
    return render(request, "supervision/home.html", {"tariffs": tariff_cards(request)})
