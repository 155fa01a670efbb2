from django.apps import AppConfig
from django.db.models.signals import post_save


class ApiConfig(AppConfig):
    name = "api"

    def ready(self) -> None:
        from .published import announce_change

        for model in ("tariffs.TariffVersion", "tariffs.Decree", "accounts.Jurisdiction"):
            post_save.connect(announce_change, sender=model)
