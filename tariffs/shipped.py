"""Installs the tariffs that ship with the product."""

from datetime import date

from accounts.models import Jurisdiction
from common.acts import act

from .models import Decree, IndexValue
from .textformat import TariffFolder, read_folder, read_yaml, shipped_folders
from .versions import freeze, start_draft

# The demo has policies from earlier years, which need a value too.
EXAMPLE_YEARS = 6


def install_shipped() -> list[Decree]:
    """Add those that are absent. A decree that is there belongs to its staff, and is left alone."""
    added = []
    for folder in shipped_folders():
        with act():
            if not Decree.objects.filter(code=read_yaml(folder / "decree.yaml")["decree"]["code"]).exists():
                added.append(_install(read_folder(folder)))
    return added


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
