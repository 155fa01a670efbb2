from django.apps import AppConfig
from django.core import checks

from .storage_check import check_storage


class OperationsConfig(AppConfig):
    name = "operations"

    def ready(self) -> None:
        checks.register(check_storage, checks.Tags.files)
