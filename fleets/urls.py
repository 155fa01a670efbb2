from django.urls import path

from .views import books as books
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
    path("imports/", books.imports, name="imports"),
    path("imports/upload/", books.upload, name="upload_import"),
    path("imports/<slug:batch>/", books.report, name="import"),
    path("imports/<slug:batch>/columns/", books.columns, name="import_columns"),
    path("imports/<slug:batch>/sheet/", books.sheet, name="import_sheet"),
    path("imports/<slug:batch>/report.<slug:extension>", books.download, name="import_report"),
    path("imports/<slug:batch>/confirm/", books.confirm, name="confirm_import"),
    path("imports/<slug:batch>/resume/", books.resume, name="resume_import"),
    path("imports/<slug:batch>/delete/", books.delete, name="delete_import"),
    path("imports/<slug:batch>/take-back/", books.take_back, name="take_back_import"),
]
