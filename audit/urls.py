from django.urls import path

from . import views

urlpatterns = [
    path("log/", views.audit_log, name="audit_log"),
    path("log/<int:sequence>/", views.audit_entry, name="audit_entry"),
]
