"""Finds the encoding of a text file and gives its lines."""

import codecs
import io
import re
from collections.abc import Iterator
from itertools import chain
from typing import BinaryIO

from django.utils.translation import gettext as _

from ..problems import FileProblem, not_a_table

_CHUNK = 1 << 16
_CHUNKS_WEIGHED = 3
_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_ACCENTED_WORD = re.compile(rb"[A-Za-z\x80-\xff]{1,40}")
_ACCENT_IN_UTF8 = re.compile(rb"\xc3[\x80-\xbf]")
_UNDECODED = re.compile(r"[\udc80-\udcff]+")
_BINARY = re.compile(r"[\x00-\x08\x0e-\x19]")
_UNUSUAL = [*filter(_BINARY.match, map(chr, range(32))), "\x1a", "\ufeff"]
_OWN_LETTERS = "áéíóúñüãõâêôàçè"
_USUAL_SIGNS = "€£ºª°¿¡«»“”‘’–—…·´²³×§\xa0"


def read_lines(stream: BinaryIO, longest: int) -> Iterator[str]:
    """The decoded lines with their endings. A line is cut soon after `longest` characters, to bound memory."""
    return chain.from_iterable(read_batches(stream, longest))


def read_batches(stream: BinaryIO, longest: int) -> Iterator[list[str]]:
    """The same lines, some hundreds at a time."""
    encoding, fallback = _detect(stream)
    stream.seek(0)
    text = io.TextIOWrapper(stream, encoding, errors="surrogateescape" if fallback else "strict", newline="")
    lines_before = 0
    try:
        while chunk := text.read(_CHUNK) + text.readline(longest):
            if fallback:
                chunk = _UNDECODED.sub(lambda run: run[0].encode(errors="surrogateescape").decode(fallback), chunk)
            lines = io.StringIO(chunk, newline="").readlines()
            yield _cleaned(lines, lines_before) if any(map(chunk.__contains__, _UNUSUAL)) else lines
            lines_before += len(lines)
    except UnicodeError as error:
        raise _unknown_encoding() from error
    finally:
        if not stream.closed:
            text.detach()  # or it would close the caller's stream


def _cleaned(lines: list[str], lines_before: int) -> list[str]:
    # Byte-order marks recur where files were joined, and old programs end a file with Ctrl-Z or NULs.
    lines = [line.lstrip("\ufeff").rstrip("\x1a\0") for line in lines]
    for number, line in enumerate(lines, start=lines_before + 1):
        if _BINARY.search(line):
            raise FileProblem(_("This line holds an invisible control character. Type the line again."), row=number)
    return lines


def _detect(stream: BinaryIO) -> tuple[str, str | None]:
    """The encoding, and a second one for the bytes that the first cannot decode."""
    start = stream.read(_CHUNK)
    for mark, encoding in _BYTE_ORDER_MARKS:
        if start.startswith(mark):
            return encoding, None
    # In UTF-16, every other byte of Latin text is zero.
    even = start[0::2].count(0)
    odd = start[1::2].count(0)
    if abs(even - odd) > len(start) / 4:
        return ("utf-16-be" if even > odd else "utf-16-le"), None
    if len(_BINARY.findall(start.rstrip(b"\0").decode("latin-1"))) > max(len(start) // 100, 1):
        raise not_a_table()
    if _is_utf8(stream):
        return "utf-8", None
    words, has_utf8 = _accented_words(stream)
    code_page = _likeliest_code_page(words, old_mac_lines=b"\r" in start and b"\n" not in start)
    return ("utf-8", code_page) if has_utf8 else (code_page, None)


def _chunks(stream: BinaryIO) -> Iterator[bytes]:
    stream.seek(0)
    return iter(lambda: stream.read(_CHUNK), b"")


def _is_utf8(stream: BinaryIO) -> bool:
    try:
        for _text in codecs.iterdecode(_chunks(stream), "utf-8"):
            pass
    except UnicodeDecodeError:
        return False
    return True


def _accented_words(stream: BinaryIO) -> tuple[set[bytes], bool]:
    """Words that are not UTF-8, and whether others are, as when rows were pasted in from another file."""
    words: set[bytes] = set()
    has_utf8 = False
    weighed = 0
    for chunk in _chunks(stream):
        has_utf8 = has_utf8 or bool(_ACCENT_IN_UTF8.search(chunk))
        if weighed < _CHUNKS_WEIGHED and not chunk.isascii():
            found = set(_ACCENTED_WORD.findall(chunk))
            words.update(word for word in found if word.decode(errors="ignore").encode() != word)
            weighed += bool(words)
    return words, has_utf8


def _likeliest_code_page(words: set[bytes], old_mac_lines: bool) -> str:
    """The code page under which the words look most like Spanish, Portuguese or French.

    General detectors need more text than a few names, and pick unrelated languages for short files.
    """
    candidates = ("mac_roman", "cp1252", "cp850") if old_mac_lines else ("cp1252", "mac_roman", "cp850")
    scores = {name: sum(_plausibility(word.decode(name, "replace")) for word in words) for name in candidates}
    best = max(scores, key=scores.__getitem__)
    in_another_script = sum(bool(re.search(rb"[\x80-\xff]{4}", word)) for word in words)
    if scores[best] < 0 or in_another_script * 4 > len(words):
        raise _unknown_encoding()
    return best


def _plausibility(word: str) -> int:
    padded = f" {word} "
    return sum(_score(*padded[index : index + 3]) for index, character in enumerate(word) if not character.isascii())


def _score(before: str, character: str, after: str) -> int:
    if character in _USUAL_SIGNS:
        if not (before.isalpha() and after.isalpha()):
            return 2
        return 1 if character in "’´\xa0–" else -1
    if not character.isalpha():
        return -2
    odd_case = (before.islower() and character.isupper()) or (character.islower() and after.isupper())
    if odd_case or (before.isupper() and character.isupper() and after.islower()):
        return -1
    if not before.isalpha() and not after.isalpha():
        return 1
    if character in "õÕ" and after not in "eE":  # Portuguese has it only in "õe"; Mac Roman has its apostrophe there
        return 0
    return 2 if character.lower() in _OWN_LETTERS else 1


def _unknown_encoding() -> FileProblem:
    return FileProblem(_("The file's text encoding is damaged or not recognised. Save it as CSV UTF-8 or XLSX."))
