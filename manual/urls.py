from django.urls import path

from . import views

urlpatterns = [
    path("help/", views.help_page, name="help"),
    path("help/<slug:page>/", views.help_page, name="help_page"),
]
