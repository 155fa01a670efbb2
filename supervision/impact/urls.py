from django.urls import path

from . import views

urlpatterns = [
    path("versions/<int:pk>/impact/", views.register_impact, name="version_impact"),
    path("versions/<int:pk>/impact/portfolio/", views.portfolio_impact, name="portfolio_impact"),
]
