from django.urls import path

from . import views
from .people.views import personal_data

urlpatterns = [
    path("log/", views.audit_log, name="audit_log"),
    path("log/checkpoint.json", views.latest_checkpoint, name="log_checkpoint"),
    path("log/<int:sequence>/", views.audit_entry, name="audit_entry"),
    path("personal-data/", personal_data, name="personal_data"),
]
