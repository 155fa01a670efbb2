"""Gets a stream out of a compound file, the container of XLS and of encrypted XLSX.

Calamine opens the container too, but gives no access to the records that `xls_errors` has to scan.
"""

import struct
from collections.abc import Sequence

_FIRST_SPECIAL_SECTOR = 0xFFFFFFFA
_SMALL_STREAM = 4096
_SMALL_SECTOR = 64


class CompoundFile:
    def __init__(self, data: bytes) -> None:
        (shift,) = struct.unpack_from("<H", data, 30)
        if shift not in (9, 12):
            raise ValueError("unknown sector size")
        self._size = 1 << shift
        self._body = memoryview(data)[self._size :]
        directory_start, self._small_table_start, extension = struct.unpack_from("<I8xI4xI", data, 48)
        self._table = self._allocation_table(list(struct.unpack_from("<109I", data, 76)), extension)
        directory = _follow(self._body, self._size, self._table, directory_start)
        entries = list(struct.iter_unpack("<64s52xII4x", directory))
        self._small_streams_start = entries[0][1]
        self.streams: dict[str, tuple[int, int]] = {}
        for name, start, size in entries:
            self.streams.setdefault(name.decode("utf-16-le", "replace").partition("\0")[0].lower(), (start, size))

    def read(self, name: str) -> bytes:
        start, size = self.streams[name]
        if size >= _SMALL_STREAM:
            return _follow(self._body, self._size, self._table, start)[:size]
        table = _integers(_follow(self._body, self._size, self._table, self._small_table_start))
        body = _follow(self._body, self._size, self._table, self._small_streams_start)
        return _follow(memoryview(body), _SMALL_SECTOR, table, start)[:size]

    def _allocation_table(self, sectors: list[int], extension: int) -> list[int]:
        needed = len(self._body) // self._size // (self._size // 4) + 1
        while extension < _FIRST_SPECIAL_SECTOR and len(sectors) < needed:
            *more, extension = _integers(self._sector(extension))
            sectors += more
        return [entry for sector in sectors[:needed] for entry in _integers(self._sector(sector))]

    def _sector(self, index: int) -> bytes:
        return bytes(self._body[index * self._size : (index + 1) * self._size])


def _integers(data: bytes) -> tuple[int, ...]:
    return struct.unpack_from(f"<{len(data) // 4}I", data)


def _follow(body: memoryview, size: int, table: Sequence[int], sector: int) -> bytes:
    pieces: list[memoryview] = []
    while sector < _FIRST_SPECIAL_SECTOR:
        if max(sector, len(pieces)) * size >= len(body):
            raise ValueError("the chain of sectors loops or leaves the file")
        pieces.append(body[sector * size : (sector + 1) * size])
        sector = table[sector]
    return b"".join(pieces)
