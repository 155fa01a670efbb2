from django.urls import path

from . import site_views, views

urlpatterns = [
    path("tariffs/", views.tariffs, name="tariffs"),
    path("tariffs/<slug:code>/", views.tariff, name="tariff"),
    path("tariffs/<slug:code>/versions/<int:number>/gazette/", views.gazette, name="gazette"),
    path("tariffs/<slug:code>/versions/<int:number>/file/", views.decree_file, name="decree_file"),
    path("site/", site_views.own_site, name="own_site"),
    path("site/tariffs/<slug:code>/hide/", site_views.hide_or_show, {"hidden": True}, name="hide_tariff"),
    path("site/tariffs/<slug:code>/show/", site_views.hide_or_show, {"hidden": False}, name="show_tariff"),
]
