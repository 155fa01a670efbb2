from django.urls import path

from . import views

urlpatterns = [
    path("cover/", views.cover, name="cover"),
    path("cover/opening/", views.opening, name="cover_opening"),
]
