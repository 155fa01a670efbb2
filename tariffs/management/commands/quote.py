import codecs
import io
import json
import sys
import time
from collections.abc import Iterator
from typing import Any

from django.core.management.base import BaseCommand, CommandParser
from django.utils import translation

from tariffs.answers import answer
from tariffs.catalogue import Catalogue, Outcome
from tariffs.engine.jsontext import LONGEST_REQUEST, read_json
from tariffs.engine.messages import Refused
from tariffs.engine.spec import LANGUAGES

# A pipe can stay open for days, so the list of published versions is read again this often.
CATALOGUE_SECONDS = 1


class Command(BaseCommand):
    help = "Rate one JSON request a line from standard input, and write one JSON answer a line."
    requires_system_checks: list[str] = []
    stealth_options = ("stdin",)

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("--language", choices=LANGUAGES, default="en", help="language of labels and messages")

    def handle(self, *args: Any, language: str, **options: Any) -> None:
        catalogue, read_at = Catalogue(), time.monotonic()
        stream: Any = options.get("stdin") or sys.stdin.buffer
        with translation.override(language):
            for line in _lines(stream):
                if time.monotonic() - read_at > CATALOGUE_SECONDS:
                    catalogue, read_at = Catalogue(), time.monotonic()
                try:
                    outcome = catalogue.rate(read_json(line))
                except Refused as refused:
                    outcome = Outcome(refused.refusal)
                self.stdout.write(json.dumps(answer(outcome)))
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
