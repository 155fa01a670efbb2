from django.apps import AppConfig


class SupervisionConfig(AppConfig):
    name = "supervision"

    def ready(self) -> None:
        from quotes.signals import rate_missed

        from .cells import record_missed_rate

        rate_missed.connect(record_missed_rate)
