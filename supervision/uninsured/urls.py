from django.urls import path

from . import views

urlpatterns = [
    path("uninsured/", views.registers, name="register_files"),
    path("uninsured/upload/", views.upload, name="upload_register"),
    path("uninsured/<slug:key>/", views.result, name="register_file"),
    path("uninsured/<slug:key>/again/", views.again, name="check_register_again"),
    path("uninsured/<slug:key>/delete/", views.delete, name="delete_register"),
    path("uninsured/<slug:key>/uninsured.csv", views.download, {"apart": False}, name="uninsured_rows"),
    path("uninsured/<slug:key>/apart.csv", views.download, {"apart": True}, name="rows_apart"),
]
