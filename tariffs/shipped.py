"""Installs the tariffs that ship with the product."""

from datetime import date
from functools import cache
from typing import Any

from accounts.models import Jurisdiction, NumberFormat
from common.acts import act

from .models import Decree, IndexValue
from .textformat import DATA, TariffFolder, read_folder, read_yaml, shipped_folders
from .versions import freeze, start_draft

# The demo has policies from earlier years, which need a value too.
EXAMPLE_YEARS = 6


def install_shipped() -> list[Decree]:
    """Add those that are absent. A decree that is there belongs to its staff: `corrections` only offers it a draft."""
    added = []
    for folder in shipped_folders():
        with act():
            if not Decree.objects.filter(code=read_yaml(folder / "decree.yaml")["decree"]["code"]).exists():
                added.append(_install(read_folder(folder)))
    install_number_formats()
    return added


@cache
def _usual_formats() -> dict[str, dict[str, str]]:
    return read_yaml(DATA / "number_formats.yaml")


def usual_format(kind: str, **changes: str) -> NumberFormat:
    """How a kind of number is written where its jurisdiction has not said. It is not stored."""
    stated: dict[str, Any] = _usual_formats()[kind] | changes
    stated["ignore_leading_zeros"] = stated.get("ignore_leading_zeros") == "yes"
    return NumberFormat(kind=kind, **stated | {"shortest": int(stated.get("shortest", 1))})


@act()
def install_number_formats() -> None:
    """For each shipped jurisdiction that has none."""
    for folder in shipped_folders():
        header = read_yaml(folder / "decree.yaml")
        place = Jurisdiction.objects.filter(code=header["jurisdiction"]["code"], number_formats=None).first()
        if place is None:
            continue
        for kind in _usual_formats():
            place.number_formats.add(usual_format(kind, **header.get("number_formats", {}).get(kind, {})), bulk=False)


def _install(folder: TariffFolder) -> Decree:
    jurisdiction, _ = Jurisdiction.objects.get_or_create(code=folder.jurisdiction["code"], defaults=folder.jurisdiction)
    decree = Decree.objects.create(jurisdiction=jurisdiction, **folder.decree)
    IndexValue.objects.bulk_create(IndexValue(jurisdiction=jurisdiction, **value) for value in folder.index_values)
    freeze(start_draft(decree, folder.spec, date.fromisoformat(folder.valid_from), decree.reference, None), None)
    return decree


def install_example_index_values() -> None:
    """For the demo: an invented value wherever no real one covers today."""
    for folder in shipped_folders():
        header = read_yaml(folder / "decree.yaml")
        example = header.get("example_index_value")
        jurisdiction = Jurisdiction.objects.filter(code=header["jurisdiction"]["code"]).first()
        if example and jurisdiction:
            today, values = jurisdiction.today(), IndexValue.objects.filter(jurisdiction=jurisdiction)
            if not values.filter(unit=example["unit"]).on(today).exists():
                first_day = date(today.year - EXAMPLE_YEARS, 1, 1)
                values.create(
                    jurisdiction=jurisdiction, valid_from=first_day, source="Demo", is_example=True, **example
                )
