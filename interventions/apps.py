from django.apps import AppConfig
from django.db.models.signals import post_save


class InterventionsConfig(AppConfig):
    name = "interventions"

    def ready(self) -> None:
        from .refunds.following import follow_fact, follow_payment
        from .refunds.searching import search_after_erratum

        post_save.connect(follow_fact, sender="policies.Fact")
        post_save.connect(follow_payment, sender="policies.Payment")
        post_save.connect(search_after_erratum, sender="tariffs.Withdrawal")
