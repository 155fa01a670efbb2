from django.urls import path

from . import views

urlpatterns = [
    path("tariffs/", views.tariffs, name="tariffs"),
    path("tariffs/<slug:code>/", views.tariff, name="tariff"),
    path("tariffs/<slug:code>/versions/<int:number>/gazette/", views.gazette, name="gazette"),
    path("tariffs/<slug:code>/versions/<int:number>/file/", views.decree_file, name="decree_file"),
]
