from django.apps import AppConfig
from django.db.backends.signals import connection_created
from django.db.models.signals import post_migrate, pre_migrate

from . import guards, sums


class CommonConfig(AppConfig):
    name = "common"

    def ready(self) -> None:
        pre_migrate.connect(guards.lift_for_migration, sender=self)
        post_migrate.connect(guards.install_after_migration, sender=self)
        connection_created.connect(sums.teach_sqlite)
