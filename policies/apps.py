from django.apps import AppConfig
from django.db.models.signals import post_migrate


class PoliciesConfig(AppConfig):
    name = "policies"

    def ready(self) -> None:
        from quotes.signals import premium_authorised

        from .timeline.referrals import book_authorised_premium
        from .upgrade.register import upgrade_after_migration

        post_migrate.connect(upgrade_after_migration, sender=self)
        premium_authorised.connect(book_authorised_premium)
