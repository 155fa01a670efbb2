from django.urls import path

from .views import matching, outcome, uploading

urlpatterns = [
    path("fleets/", uploading.fleets, name="fleets"),
    path("fleets/upload/", uploading.upload, name="upload_fleet"),
    path("fleets/templates/", uploading.templates, name="fleet_templates"),
    path("fleets/templates/<slug:tariff>/<slug:category>.<slug:extension>", uploading.template, name="fleet_template"),
    path("fleets/<slug:batch>/", outcome.fleet, name="fleet"),
    path("fleets/<slug:batch>/columns/", matching.columns, name="fleet_columns"),
    path("fleets/<slug:batch>/sheet/", matching.sheet, name="fleet_sheet"),
    path("fleets/<slug:batch>/results.<slug:extension>", outcome.download, name="fleet_results"),
    path("fleets/<slug:batch>/file/", outcome.file, name="file_fleet"),
    path("fleets/<slug:batch>/resume/", outcome.resume, name="resume_fleet"),
    path("fleets/<slug:batch>/delete/", outcome.delete, name="delete_fleet"),
]
