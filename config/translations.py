"""Compiles the message catalogues, without needing gettext on the machine."""

import os
from pathlib import Path


def compile_translations(locale: Path) -> None:
    for source in locale.glob("*/LC_MESSAGES/django.po"):
        target = source.with_suffix(".mo")
        if target.exists() and target.stat().st_mtime >= source.stat().st_mtime:
            continue
        from babel.messages import mofile, pofile

        draft = source.with_suffix(f".{os.getpid()}.mo")
        with source.open("rb") as text, draft.open("wb") as compiled:
            mofile.write_mo(compiled, pofile.read_po(text))
        draft.replace(target)
