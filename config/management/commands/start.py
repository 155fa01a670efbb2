import os
import sys
from typing import Any

from django.core.management import call_command
from django.core.management.base import BaseCommand


class Command(BaseCommand):
    help = "Set up, add the demo, and serve on 127.0.0.1."

    def handle(self, *args: Any, **options: Any) -> None:
        call_command("setup")
        call_command("demo")
        address = f"127.0.0.1:{os.environ.get('PORT', '8000')}"
        self.stdout.write(f"Tarifario is at http://{address}/")
        self.stdout.flush()
        os.execv(sys.executable, [sys.executable, "-m", "gunicorn", "config.wsgi", "-b", address, "--threads", "4"])
