from typing import Any

from django.core.management.base import BaseCommand

from accounts.demo import make_demo_accounts, passwords_file
from tariffs.shipped import install_example_index_values


class Command(BaseCommand):
    help = "Add labelled demonstration data, and print the demo's accounts."

    def handle(self, *args: Any, **options: Any) -> None:
        make_demo_accounts()
        install_example_index_values()
        self.stdout.write(f"Demo accounts:\n{passwords_file().read_text()}")
