from django.apps import AppConfig
from django.db.models.signals import post_save


class SupervisionConfig(AppConfig):
    name = "supervision"

    def ready(self) -> None:
        from policies.models import Movement
        from quotes.signals import rate_missed

        from .cells import record_missed_rate
        from .summary.folding import fold_now_and_then

        post_save.connect(fold_now_and_then, Movement)
        rate_missed.connect(record_missed_rate)
