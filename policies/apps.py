from django.apps import AppConfig
from django.db.models.signals import post_migrate


class PoliciesConfig(AppConfig):
    name = "policies"

    def ready(self) -> None:
        from .upgrade.register import upgrade_after_migration

        post_migrate.connect(upgrade_after_migration, sender=self)
