"""The addresses of the workbench's pages."""

from collections.abc import Callable
from functools import cache
from urllib.parse import urlencode

from django.db.models import Model
from django.urls import reverse

from ..checks.findings import Finding
from ..models import TariffVersion
from ..models.tables import KEY_SEPARATOR
from ..storage import PARTS


def page_of(model: type[Model], page: str, *args: object, **query: object) -> str:
    url = reverse(f"admin:tariffs_{model._meta.model_name}_{page}", args=args)
    return f"{url}?{urlencode(query)}" if query else url


def grid_of(table_pk: int, *cells: tuple[str, ...]) -> str:
    """The grid, with these cells picked out and the cursor on the first."""
    query = urlencode([("cell", KEY_SEPARATOR.join(key)) for key in cells])
    return reverse("admin:table_grid", args=[table_pk]) + (f"?{query}" if query else "")


def finding_links(version: TariffVersion) -> Callable[[Finding], str]:
    @cache
    def rows(part: str) -> dict[str, int]:
        return dict(PARTS[part]._default_manager.filter(version=version).values_list("code", "pk"))

    def link(finding: Finding) -> str:
        place = finding.place
        if place.part not in PARTS:
            return page_of(TariffVersion, "change", version.pk)
        pk = rows(place.part).get(place.code)
        if pk is None:
            return page_of(PARTS[place.part], "changelist", version=version.pk)
        if finding.cells:
            return grid_of(pk, *(cell.key for cell in finding.cells[:4]))
        return page_of(PARTS[place.part], "change", pk) + (f"#id_{place.field}-field" if place.field else "")

    return link
