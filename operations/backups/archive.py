"""A backup is a gzipped tar, written and read as a stream.

In order it holds `manifest.json`, `tables/<table>/<n>.json`, `files/<name>`, `home/<name>`, and last `SHA256`:
a digest of the name, size and content of everything before it.
"""

import gzip
import hashlib
import io
import tarfile
import time
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path, PurePosixPath
from typing import IO, Any

FORMAT = 1
MANIFEST = "manifest.json"
SEAL = "SHA256"
# Far above the largest upload, and low enough that a damaged size cannot exhaust the memory.
LARGEST_MEMBER = 512 * 1024 * 1024


class Damaged(Exception):
    pass


def _count(digest: Any, name: str, content: bytes) -> None:
    digest.update(f"{name}\0{len(content)}\0".encode(errors="surrogateescape"))
    digest.update(content)


def _forget_members(tar: Any) -> None:
    """tarfile remembers every header, and a country has millions of documents."""
    tar.members.clear()


class Writer:
    def __init__(self, tar: tarfile.TarFile) -> None:
        self.tar = tar
        self.digest = hashlib.sha256()

    def add(self, name: str, content: bytes) -> None:
        if len(content) > LARGEST_MEMBER:
            raise Damaged(f"{name} is larger than a backup can hold")
        header = tarfile.TarInfo(name)
        header.size = len(content)
        header.mode = 0o600
        header.mtime = int(time.time())
        self.tar.addfile(header, io.BytesIO(content))
        _count(self.digest, name, content)
        _forget_members(self.tar)


@contextmanager
def writing(stream: IO[bytes]) -> Iterator[Writer]:
    with gzip.GzipFile("", "wb", 3, stream) as packed, tarfile.open(fileobj=packed, mode="w|") as tar:
        writer = Writer(tar)
        yield writer
        writer.add(SEAL, writer.digest.hexdigest().encode())


def members(path: Path) -> Iterator[tuple[str, bytes]]:
    """Each member's name and content. It raises Damaged, at the latest after the last one."""
    digest = hashlib.sha256()
    seal = None
    try:
        with gzip.open(path) as packed, tarfile.open(fileobj=packed, mode="r|") as tar:
            while header := tar.next():
                if seal is not None:
                    raise Damaged("something follows its checksum")
                content = _content(tar, header)
                if header.name == SEAL:
                    seal = content
                else:
                    _count(digest, header.name, content)
                    yield header.name, content
            # Gzip checks its own sum only at the very end.
            while packed.read(1 << 20):
                pass
    except (tarfile.TarError, gzip.BadGzipFile, zlib.error, EOFError):
        raise Damaged("it is cut short, altered, or another kind of file") from None
    if seal != digest.hexdigest().encode():
        raise Damaged("its checksum does not match its content")


def _content(tar: tarfile.TarFile, header: tarfile.TarInfo) -> bytes:
    name = PurePosixPath(header.name)
    if not header.isfile() or header.size > LARGEST_MEMBER or name.is_absolute() or ".." in name.parts:
        raise Damaged(f"no backup holds an entry like {header.name!r}")
    stream = tar.extractfile(header)
    assert stream is not None
    _forget_members(tar)
    return stream.read()
