from django.urls import path

from .views import public, site

urlpatterns = [
    path("tariffs/", public.tariffs, name="tariffs"),
    path("tariffs/<slug:code>/", public.tariff, name="tariff"),
    path("tariffs/<slug:code>/versions/<int:number>/gazette/", public.gazette, name="gazette"),
    path("tariffs/<slug:code>/versions/<int:number>/file/", public.decree_file, name="decree_file"),
    path("site/", site.own_site, name="own_site"),
    path("site/tariffs/<slug:code>/hide/", site.hide_or_show, {"hidden": True}, name="hide_tariff"),
    path("site/tariffs/<slug:code>/show/", site.hide_or_show, {"hidden": False}, name="show_tariff"),
]
