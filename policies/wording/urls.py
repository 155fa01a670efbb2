from django.urls import path

from . import views

urlpatterns = [
    path("wording/", views.wordings, name="wordings"),
    path("wording/<slug:code>/", views.wording, name="wording"),
    path("wording/<slug:code>/upload/", views.upload_wording, name="upload_wording"),
    path("wording/<slug:code>/restore/<int:number>/", views.restore, name="restore_wording"),
]
