import codecs
import io
import json
import sys
import time
from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

from django.conf import settings
from django.core.management.base import BaseCommand, CommandParser
from django.utils import translation

from tariffs.authoring.trials import Trials
from tariffs.catalogue import Catalogue, Outcome
from tariffs.engine.jsontext import LONGEST_REQUEST, read_json
from tariffs.engine.messages import Refused
from tariffs.models import Status
from tariffs.wording.answers import answer

# A pipe can stay open for days, so the list of published versions is read again this often.
CATALOGUE_SECONDS = 1


class Command(BaseCommand):
    help = "Rate one JSON request a line from standard input, and write one JSON answer a line."
    requires_system_checks: list[str] = []
    stealth_options = ("stdin",)

    def add_arguments(self, parser: CommandParser) -> None:
        languages = dict(settings.LANGUAGES)
        parser.add_argument("--language", choices=languages, default="en", help="language of labels and messages")
        parser.add_argument("--draft", action="store_true", help="rate on the decree's latest unpublished version")
        parser.add_argument("--number", type=int, help="rate on the version with this number, published or not")

    def handle(self, *args: Any, language: str, **options: Any) -> None:
        number = options.get("number")
        is_trial = options.get("draft") or number is not None
        read_versions: Callable[[], Catalogue | Trials] = partial(Trials, number) if is_trial else Catalogue
        catalogue = read_versions()
        read_at = time.monotonic()
        stream: Any = options.get("stdin") or sys.stdin.buffer
        with translation.override(language):
            for line in _lines(stream):
                if time.monotonic() - read_at > CATALOGUE_SECONDS:
                    catalogue = read_versions()
                    read_at = time.monotonic()
                try:
                    outcome = catalogue.rate(read_json(line))
                except Refused as refused:
                    outcome = Outcome(refused.refusal)
                is_draft = outcome.version and outcome.version.status != Status.PUBLISHED
                self.stdout.write(json.dumps(answer(outcome) | ({"draft": True} if is_draft else {})))
                self.stdout.flush()


def _lines(stream: io.BufferedReader) -> Iterator[str]:
    """Lines of UTF-8 or marked UTF-16. Of a line past the limit, only enough is kept to refuse it."""
    encoding = "utf-16" if stream.peek(2)[:2] in (codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE) else "utf-8"
    text = io.TextIOWrapper(stream, encoding, errors="replace")
    while line := text.readline(LONGEST_REQUEST + 2):
        rest = line
        while rest and not rest.endswith("\n"):
            rest = text.readline(LONGEST_REQUEST)
        yield line.removesuffix("\n").removeprefix("\ufeff")
