"""Finds the parts of the zipped package that XLSX and XLSB share."""

import posixpath
from collections.abc import Sequence
from zipfile import ZipFile

from ..limits import Limits
from ..problems import damaged_workbook, not_a_table
from .archive import Attributes, local_name, parse_xml

# The kind and the path of each part, by its identifier.
Parts = dict[str, tuple[str, str]]


def is_package(archive: ZipFile) -> bool:
    return "_rels/.rels" in archive.namelist()


def workbook_part(archive: ZipFile) -> str:
    path = part_of_kind(relationships(archive, ""), "officeDocument") if is_package(archive) else None
    if not path:
        raise not_a_table()
    return path


def relationships(archive: ZipFile, path: str) -> Parts:
    """The parts that the part at `path` refers to."""
    folder, name = posixpath.split(path)
    parts = {}

    def start(tag: str, attributes: Attributes) -> None:
        if local_name(tag) == "Relationship":
            target = posixpath.normpath(posixpath.join(folder, attributes["Target"])).lstrip("/")
            parts[attributes["Id"]] = (posixpath.basename(attributes["Type"]), target)

    if (listing := posixpath.join(folder, "_rels", f"{name}.rels")) in archive.namelist():
        parse_xml(archive, listing, start)
    return parts


def part_of_kind(parts: Parts, wanted: str) -> str | None:
    return next((path for kind, path in parts.values() if kind == wanted), None)


def worksheets(sheets: Sequence[tuple[str, str]], parts: Parts, limits: Limits) -> list[tuple[int, str, str]]:
    """From each sheet's name and identifier, the place, name and path of those that hold cells."""
    if not sheets:  # a text document or a presentation
        raise not_a_table()
    if len({parts[identifier] for _name, identifier in sheets}) < len(sheets):
        raise damaged_workbook()  # one sheet read many times over would get round the size limit
    found = [(place, name, parts[key][1]) for place, (name, key) in enumerate(sheets) if parts[key][0] == "worksheet"]
    if len(found) > limits.max_sheets:
        raise limits.too_many_sheets()
    return found


def content_of(archive: ZipFile) -> bytes:
    assert archive.fp is not None
    archive.fp.seek(0)
    return archive.fp.read()
